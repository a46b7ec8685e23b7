// Hands the scenes to Plotly. Names reach the page through textContent alone, since Plotly reads its labels as markup.
(() => {
  const view = document.getElementById("view"), part = name => view.querySelector(name);
  const stage = part(".stage"), seeThrough = part("input");
  const HINT = "Drag to turn, right-drag to move, scroll to zoom.";
  const LIGHT = { ambient: 0.55, diffuse: 0.6, specular: 0.08, fresnel: 0, vertexnormalsepsilon: 0, facenormalsepsilon: 0 };
  let data, scene, spot, started, pointers = [], drawn = Promise.resolve();

  const bytes = text => {
    const letters = atob(text), found = new Uint8Array(letters.length);
    for (let at = 0; at < letters.length; at++) found[at] = letters.charCodeAt(at);
    return found;
  };
  const unzipped = holder =>
    new Response(new Blob([bytes(holder.textContent)]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  const decoded = mesh => mesh.arrays ??= {
    points: new Float32Array(bytes(mesh.points).buffer),
    triangles: new Uint32Array(bytes(mesh.triangles).buffer),
    edges: new Uint32Array(bytes(mesh.edges).buffer),
  };
  const element = (tag, text = "") => Object.assign(document.createElement(tag), { textContent: text });
  const grouped = (items, key) => {
    const groups = new Map();
    for (const item of items) groups.get(key(item))?.push(item) ?? groups.set(key(item), [item]);
    return [...groups.values()];
  };
  const columns = (names, rows) => Object.fromEntries([...names].map((name, axis) => [name, rows.map(row => row[axis])]));

  // Surfaces of one look become one trace, because each trace costs far more than its triangles.
  function merged(surfaces, lines) {
    const x = [], y = [], z = [], i = [], j = [], k = [], intensity = [], starts = [];
    for (const surface of surfaces) {
      const { points, triangles, edges } = decoded((!spot && scene.rough[surface.mesh]) || data.meshes[surface.mesh]);
      const values = surface.values ? new Float32Array(bytes(surface.values).buffer) : [];
      for (const m of surface.placements) {
        const first = x.length;
        starts.push([first, surface.name]);
        for (let at = 0; at < points.length; at += 3)
          [x, y, z].forEach((axis, n) =>
            axis.push(m[4 * n] * points[at] + m[4 * n + 1] * points[at + 1] + m[4 * n + 2] * points[at + 2] + m[4 * n + 3]));
        for (let at = 0; at < triangles.length; at += 3) [i, j, k].forEach((corner, n) => corner.push(first + triangles[at + n]));
        for (const value of values) intensity.push(value);
        for (let at = 0; at < edges.length && lines.length <= 3 * data.mostEdges; at += 2)
          lines.push(...[first + edges[at], first + edges[at + 1]].map(end => [x[end], y[end], z[end]]), []);
      }
    }
    const [{ colour, member, values }] = surfaces, clear = member && seeThrough.checked;
    const paint = values
      ? { intensity, colorscale: "Viridis", colorbar: { title: { text: scene.scale, side: "right" }, thickness: 14, len: 0.8 } }
      : { color: colour, opacity: clear ? 0.25 : 1 };
    const trace = { type: "mesh3d", x, y, z, i, j, k, lighting: LIGHT, flatshading: !!values || Object.keys(scene.rough).length > 0 && !spot };
    const name = at => starts.findLast(([first]) => first <= at)[1] + (values ? `: ${+intensity[at].toPrecision(4)}` : "");
    return [{ ...trace, ...paint, hoverinfo: "none" }, at => ({ text: name(at) })];
  }

  function marks(markers, reach) {
    const { colour, direction } = markers[0], pointer = at => markers[at % markers.length];
    if (!direction) {
      const marker = { size: scene.markers.length > 100 && !spot ? 3 : 5, color: colour, line: { color: "white", width: 1 } };
      return [[{ type: "scatter3d", mode: "markers", ...columns("xyz", markers.map(each => each.point)), marker, hoverinfo: "none" }, pointer]];
    }
    return markers.flatMap(({ point: at, direction, text, pushes }) => {
      const along = direction.map(each => 0.3 * reach * each / Math.hypot(...direction));
      const point = at.map((each, axis) => each - (pushes ? 1.15 * along[axis] : 0));
      const tip = point.map((each, axis) => each + along[axis]), colorscale = [[0, colour], [1, colour]];
      return [
        { type: "scatter3d", mode: "lines", ...columns("xyz", [point, tip]), line: { color: colour, width: 7 } },
        { type: "cone", ...columns("xyz", [tip]), ...columns("uvw", [along]), anchor: "cm", sizemode: "raw", sizeref: 0.3, colorscale, showscale: false },
      ].map(trace => [{ ...trace, hoverinfo: "none" }, () => ({ text })]);
    });
  }

  // The box is a cube about what is looked at, so that nothing is stretched and the view turns about it.
  function framing(traces) {
    const bounds = [..."xyz"].map(axis => {
      let low = Infinity, high = -Infinity;
      for (const trace of traces) for (const value of trace[axis]) [low, high] = [Math.min(low, value), Math.max(high, value)];
      return [low, high];
    });
    const centre = spot?.centre ?? bounds.map(([low, high]) => (low + high) / 2);
    const reach = Math.hypot(...bounds.map(([low, high], axis) => Math.max(high - centre[axis], centre[axis] - low)));
    const half = 1.5 * reach, distance = Math.max((spot ? 2.6 * spot.size : 2.65 * reach) / (2 * half), 0.03);
    const up = spot?.axis ?? [0, 0, 1], side = Math.abs(up[2]) > 0.7 ? [0.45, -1, 0] : [up[1] + 0.3 * up[2], -up[0], 0.4];
    const towards = side.map((each, axis) => each + 0.6 * up[axis]), vector = ([x, y, z]) => ({ x, y, z });
    const eye = vector(towards.map(each => distance * each / Math.hypot(...towards)));
    const axes = [..."xyz"].map((name, axis) =>
      [`${name}axis`, { visible: false, showspikes: false, range: [centre[axis] - half, centre[axis] + half] }]);
    const camera = { eye, up: vector(up), center: vector([0, 0, 0]) };
    return [reach, { ...Object.fromEntries(axes), aspectmode: "cube", dragmode: "orbit", camera }];
  }

  async function draw(keepCamera) {
    const lines = [], shown = scene.surfaces.filter(each => !spot || each.joints.includes(spot.joint));
    const bodies = grouped(shown, each => each.values ? "field" : each.colour + each.member).map(each => merged(each, lines));
    const [reach, box] = framing(bodies.map(([trace]) => trace));
    const markers = grouped(scene.markers.filter(each => !spot || each.joint === spot.joint), each => each.text + each.colour + !each.direction);
    const edges = { type: "scatter3d", mode: "lines", ...columns("xyz", lines), line: { color: "#39424e", width: 1.5 }, hoverinfo: "skip" };
    const all = [...bodies, ...markers.flatMap(each => marks(each, reach)), ...(lines.length <= 3 * data.mostEdges ? [[edges]] : [])];
    pointers = all.map(([, pointer]) => pointer);
    if (keepCamera) box.camera = stage.layout.scene.camera;
    const layout = { autosize: true, scene: box, margin: { l: 0, r: 0, t: 0, b: 0 }, showlegend: false };
    await Plotly.react(stage, all.map(([trace]) => trace), layout, { displayModeBar: false, responsive: true });
    part(".legend").replaceChildren(...grouped(scene.markers, each => each.text).map(([{ text, colour }]) => {
      const entry = element("span", text), dot = element("i");
      dot.style.background = colour;
      entry.prepend(dot);
      return entry;
    }));
    [...part(".scenes").children].forEach((button, at) => button.setAttribute("aria-pressed", !spot && data.scenes[at] === scene));
    part(".caption").textContent = spot?.caption ?? HINT;
    view.dataset.showing = spot?.joint ?? scene.title;
  }

  const redraw = keepCamera => drawn = drawn.then(() => draw(keepCamera)).catch(error => {
    part(".caption").textContent = `The 3D view could not be drawn: ${error.message}`;
  });

  function choose(joint) {
    spot = scene.spots.find(each => each.joint === joint);
    seeThrough.checked = !!spot;
    return redraw();
  }

  async function start() {
    document.head.append(element("script", await unzipped(part(".library"))));
    data = JSON.parse(await unzipped(part(".data")));
    for (const each of data.scenes)
      part(".scenes").append(Object.assign(element("button", each.title), { onclick() { scene = each; choose(); } }), " ");
    scene = data.scenes[0];
    await choose();
    const pointed = ({ points: [{ curveNumber, pointNumber }] }) => pointers[curveNumber]?.(pointNumber) ?? {};
    let under = {}, pressed;
    stage.on("plotly_hover", event => {
      under = pointed(event);
      part(".pointed").textContent = [under.joint, under.text].filter(Boolean).join(": ");
    });
    stage.on("plotly_unhover", () => { under = {}; part(".pointed").textContent = ""; });
    stage.addEventListener("pointerdown", event => pressed = event);
    stage.addEventListener("pointerup", event => {
      if (under.joint && Math.hypot(event.x - pressed.x, event.y - pressed.y) < 4) choose(under.joint);
    });
    seeThrough.onchange = () => redraw(true);
  }

  const ready = () => started ??= start();
  new IntersectionObserver(entries => entries.some(entry => entry.isIntersecting) && ready()).observe(view);
  document.addEventListener("click", async event => {
    const link = event.target.closest("[data-joint]");
    if (link) await ready().then(() => choose(link.dataset.joint));
  });
})();
