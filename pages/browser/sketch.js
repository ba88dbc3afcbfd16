// Redraws a figure's lines, points and labels over the axes that Plotly drew last.
// A full pass of Plotly takes about 50 ms a figure, which is too slow to follow a hand.
dataenrich.sketch = (() => {
  const { lay, scaleOf, axesOf } = dataenrich;
  // Plotly's symbols, for a marker of radius 1.
  const CIRCLE = "M1,0A1,1 0 1,1 0,-1A1,1 0 0,1 1,0Z";
  const SYMBOLS = {
    circle: CIRCLE,
    square: "M1,1H-1V-1H1Z",
    diamond: "M1.3,0L0,1.3L-1.3,0L0,-1.3Z",
    "triangle-up": "M-1.15,0.5H1.15L0,-1Z",
    "triangle-down": "M-1.15,-0.5H1.15L0,1Z",
    x: "M0,.57l.57,.57l.57,-.57l-.57,-.57l.57,-.57l-.57,-.57l-.57,.57l-.57,-.57l-.57,.57l.57,.57l-.57,.57l.57,.57Z",
  };

  const tag = (name, attributes, content = "") =>
    `<${name} ${Object.entries(attributes).map(([key, value]) => `${key}="${value}"`).join(" ")}>${content}</${name}>`;

  function lineOf(trace, points) {
    const d = points.map((point, at) => (point ? `${points[at - 1] ? "L" : "M"}${point}` : "")).join("");
    const { color, width, dash } = trace.line;
    const dashes = dash === "solid" ? "none" : dash;
    return tag("path", { d, fill: trace.fillcolor ?? "none", stroke: color, "stroke-width": width, "stroke-dasharray": dashes });
  }

  function markersOf({ marker }, points, width, height) {
    const inside = points.filter((point) => point && point[0] > -9 && point[0] < width + 9 && point[1] > -9 && point[1] < height + 9);
    const step = Math.ceil(inside.length / (marker.maxdisplayed ?? inside.length));
    const radius = marker.size / 2;
    const paint = marker.symbol.endsWith("-open")
      ? { fill: "none", stroke: marker.color, "stroke-width": 2 / radius } : { fill: marker.color };
    const d = SYMBOLS[marker.symbol.replace("-open", "")];
    return inside.filter((_, at) => at % step === 0)
      .map((point) => tag("path", { d, ...paint, transform: `translate(${point}) scale(${radius})` })).join("");
  }

  function traceOf(trace, x, y, width, height) {
    const round = (value) => Math.round(Math.min(Math.max(value, -1e5), 1e5) * 10) / 10;
    const points = trace.x.map((value, at) => [round(x(value)), round(y(trace.y[at]))])
      .map((point) => (Number.isNaN(point[0] + point[1]) ? null : point));
    if (trace.meta === "cloud") {
      const d = points.map((point) => `M${point}h0`).join("");
      return tag("path", { d, stroke: trace.marker.color, "stroke-width": trace.marker.size, "stroke-linecap": "round" });
    }
    return (trace.mode.includes("lines") ? lineOf(trace, points) : "")
      + (trace.mode.includes("markers") ? markersOf(trace, points, width, height) : "");
  }

  // The text has been escaped, and holds only these tags.
  function textOf(markup, x, y, font, more = {}) {
    const lines = markup.split("<br>").map((line, row) => {
      const spans = line.replace(/<b>/g, '<tspan font-weight="bold">')
        .replace(/<sub>/g, '<tspan font-size="70%" baseline-shift="-0.3em">').replace(/<\/(b|sub)>/g, "</tspan>");
      return tag("tspan", { x, y: y + 1.3 * row * font.size }, spans);
    });
    return tag("text", { "font-size": font.size, fill: font.color, ...more }, lines.join(""));
  }

  function labelOf(label, width, height) {
    const [px, py] = [label.x * width, (1 - label.y) * height];
    const [cx, cy] = label.showarrow ? [px + label.ax, py + label.ay] : [px, py];
    const leader = label.showarrow ? tag("path", { d: `M${px},${py}L${cx},${cy}`, stroke: label.arrowcolor }) : "";
    const halo = { stroke: label.bgcolor, "stroke-width": 7, "stroke-linejoin": "round", "paint-order": "stroke" };
    return leader + textOf(label.text, cx, cy + 0.35 * label.font.size, label.font, { ...halo, "text-anchor": "middle" });
  }

  function clear(element) {
    element.classList.remove("sketched");
    element.querySelector(".sketch")?.remove();
  }

  // False if the axes have changed, or the figure holds more than lines and points.
  function draw(element, figure, outerWidth, theme) {
    const { data, layout } = lay(figure, outerWidth, theme, { clouds: false });
    if (element.axes !== axesOf(layout) || data.some((trace) => trace.type !== "scatter")) return false;
    const { l, r, t, b } = layout.margin;
    const [width, height] = [layout.width - l - r, layout.height - t - b];
    const [x, up] = [scaleOf(layout.xaxis, width), scaleOf(layout.yaxis, height)];
    const traces = data.map((trace) => traceOf(trace, x, (value) => height - up(value), width, height));
    const [subtitle, ...labels] = layout.annotations;
    const title = { ...layout.font, ...layout.title.font };
    const content = [
      textOf(layout.title.text, 4, title.size + 4, title),
      textOf(subtitle.text, 4, t - subtitle.yshift + subtitle.font.size, subtitle.font),
      tag("svg", { x: l, y: t, width, height }, traces.join("")),
      tag("g", { transform: `translate(${l},${t})` }, labels.map((label) => labelOf(label, width, height)).join("")),
    ];
    let sheet = element.querySelector(".sketch");
    if (!sheet) {
      sheet = element.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "svg"));
      sheet.classList.add("sketch");
      sheet.style.fontFamily = layout.font.family;
      element.classList.add("sketched");
    }
    sheet.innerHTML = content.join("");
    element.data = data;
    return true;
  }

  return { draw, clear };
})();
