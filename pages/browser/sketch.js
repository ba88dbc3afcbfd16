// Draws a figure as plain SVG. A pass of Plotly takes about 50 ms a figure, which is too slow to
// follow a hand, and Plotly is too big for an exported page. Axes that Plotly drew last are reused.
dataenrich.sketch = (() => {
  const { CORNERS, lay, scaleOf, axesOf } = dataenrich;
  const CIRCLE = "M1,0A1,1 0 1,1 0,-1A1,1 0 0,1 1,0Z";

  const MIDDLE = { "text-anchor": "middle" };

  const tag = (name, attributes, content = "") =>
    `<${name} ${Object.entries(attributes).map(([key, value]) => `${key}="${value}"`).join(" ")}>${content}</${name}>`;

  function lineOf(trace, points) {
    const d = points.map((point, at) => (point ? `${points[at - 1] ? "L" : "M"}${point}` : "")).join("");
    const { color, width, dash } = trace.line;
    const dashes = dash === "solid" ? "none" : dash;
    return tag("path", { d, fill: trace.fillcolor ?? "none", stroke: color, "stroke-width": width, "stroke-dasharray": dashes });
  }

  // Dashes are worked out all along a line, so one that soars is cut off just outside the frame.
  function trimmed(points, height) {
    const within = (y) => Math.min(Math.max(y, -20), height + 20);
    return points.flatMap((point, at) => {
      if (!point || within(point[1]) === point[1]) return [point];
      const [x, y, edge] = [...point, within(point[1])];
      return [points[at - 1], points[at + 1]].map((next) =>
        [next && within(next[1]) !== edge ? x + ((next[0] - x) * (edge - y)) / (next[1] - y) : x, edge]);
    });
  }

  function markersOf({ marker }, points, width, height) {
    const inside = points.filter((point) => point && point[0] > -9 && point[0] < width + 9 && point[1] > -9 && point[1] < height + 9);
    const step = Math.ceil(inside.length / (marker.maxdisplayed ?? inside.length));
    const radius = marker.size / 2;
    const paint = marker.symbol.endsWith("-open")
      ? { fill: "none", stroke: marker.color, "stroke-width": 2 / radius } : { fill: marker.color };
    const corners = CORNERS[marker.symbol.replace("-open", "")];
    const d = corners ? `M${corners.join("L")}Z` : CIRCLE;
    return inside.filter((_, at) => at % step === 0)
      .map((point) => tag("path", { d, ...paint, transform: `translate(${point}) scale(${radius})` })).join("");
  }

  function cellsOf(trace, x, y) {
    const [across, down] = [x(1) - x(0), y(0) - y(1)];
    return trace.y.flatMap((row) => trace.x.map((at, column) => {
      const fill = trace.colorscale[trace.z[row][column]][1];
      const box = tag("rect", { x: x(at - 0.5), y: y(row + 0.5), width: across - 1, height: down - 1, fill });
      return box + textOf(trace.text[row][column], x(at), y(row) + 4, trace.textfont, MIDDLE);
    })).join("");
  }

  function traceOf(trace, x, y, width, height) {
    if (trace.type === "heatmap") return cellsOf(trace, x, y);
    const round = (value) => Math.round(Math.min(Math.max(value, -1e5), 1e5) * 10) / 10;
    const points = trace.x.map((value, at) => [round(x(value)), round(y(trace.y[at]))])
      .map((point) => (Number.isNaN(point[0] + point[1]) ? null : point));
    if (trace.meta === "cloud") {
      const d = points.map((point) => `M${point}h0`).join("");
      return tag("path", { d, stroke: trace.marker.color, "stroke-width": trace.marker.size, "stroke-linecap": "round" });
    }
    return (trace.mode.includes("lines") ? lineOf(trace, trimmed(points, height)) : "")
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

  // The first baseline of a text whose lines are centred on y.
  const around = (y, markup, size) => y + (0.35 - 0.65 * (markup.split("<br>").length - 1)) * size;

  function labelOf(label, width, height) {
    const [px, py] = [label.x * width, (1 - label.y) * height];
    const [cx, cy] = label.showarrow ? [px + label.ax, py + label.ay] : [px, py];
    const halo = { stroke: label.bgcolor, "stroke-width": 7, "stroke-linejoin": "round", "paint-order": "stroke" };
    const text = textOf(label.text, cx, around(cy, label.text, label.font.size), label.font, { ...halo, ...MIDDLE });
    if (!label.showarrow) return tag("g", { class: "label" }, text);
    // The leader stops at the edge of the text.
    const [w, h] = label.half;
    const short = Math.min(w / Math.abs(label.ax), h / Math.abs(label.ay), 1);
    const d = `M${px},${py}L${cx - short * label.ax},${cy - short * label.ay}`;
    return tag("g", { class: "label" }, tag("path", { d, stroke: label.arrowcolor }) + text);
  }

  function legendOf({ data, layout, keys }) {
    const listed = data.filter((trace) => trace.showlegend);
    return keys.entries.map(({ name, x, y }, index) => {
      const { mode, line, marker, fillcolor } = listed[index];
      const stroke = fillcolor ? { color: fillcolor, width: 8, dash: "solid" } : line;
      const small = marker && { ...marker, size: Math.min(marker.size, keys.size * 0.8) };
      return (mode.includes("lines") ? lineOf({ line: stroke }, [[x, y], [x + keys.swatch, y]]) : "")
        + (mode.includes("markers") ? markersOf({ marker: small }, [[x + keys.swatch / 2, y]], Infinity, Infinity) : "")
        + textOf(name, x + keys.swatch + 4, around(y, name, keys.size), { ...layout.font, size: keys.size });
    }).join("");
  }

  function frameOf({ xaxis, yaxis, font, margin }, x, y, width, height) {
    const within = (axis, place, most) => axis.tickvals.map((value, index) => [place(value), axis.ticktext[index]])
      .filter(([at]) => at > -0.5 && at < most + 0.5);
    const [across, down] = [within(xaxis, x, width), within(yaxis, y, height)];
    const path = (parts, stroke) => tag("path", { d: parts.join(""), stroke, fill: "none" });
    const big = { ...font, ...xaxis.title.font };
    return [
      xaxis.showgrid === false ? "" : path(across.map(([at]) => `M${at},0V${height}`), xaxis.gridcolor),
      yaxis.showgrid === false ? "" : path(down.map(([at]) => `M0,${at}H${width}`), yaxis.gridcolor),
      path([`M0,0V${height}H${width}`, ...across.map(([at]) => `M${at},${height}v4`), ...down.map(([at]) => `M0,${at}h-4`)], xaxis.linecolor),
      ...across.map(([at, text]) => textOf(text, at, height + font.size + 6, font, MIDDLE)),
      ...down.map(([at, text]) => textOf(text, -7, around(at, text, font.size), font, { "text-anchor": "end" })),
      textOf(xaxis.title.text, width / 2, height + 2 * font.size + 18, big, MIDDLE),
      textOf(yaxis.title.text, -height / 2, big.size + 1 - margin.l, big, { ...MIDDLE, transform: "rotate(-90)" }),
    ].join("");
  }

  // The lower sheet has the axes, and the upper one all that moves.
  function sheetsOf(element, family) {
    if (!element.querySelector(".sketch")) {
      const style = `font-family:${family.replaceAll('"', "'")}`;
      element.insertAdjacentHTML("beforeend", tag("svg", { class: "sketch-axes", style }) + tag("svg", { class: "sketch", style }));
      element.classList.add("sketched");
    }
    return [element.querySelector(".sketch-axes"), element.querySelector(".sketch")];
  }

  function clear(element) {
    element.classList.remove("sketched", "sketched-whole");
    element.querySelectorAll(".sketch, .sketch-axes").forEach((sheet) => sheet.remove());
  }

  // Gives the figure's height, or 0 if it holds a kind of trace that only Plotly can draw.
  function draw(element, figure, outerWidth, theme, options = {}) {
    if (figure.data.some((trace) => trace.type !== "scatter" && !trace.texttemplate)) return 0;
    const laid = lay(figure, outerWidth, theme, { ...options, clouds: false });
    const { data, layout } = laid;
    const { l, r, t, b } = layout.margin;
    const [width, height] = [layout.width - l - r, layout.height - t - b];
    const [x, up] = [scaleOf(layout.xaxis, width), scaleOf(layout.yaxis, height)];
    const y = (value) => height - up(value);
    const [subtitle, ...labels] = layout.annotations.filter((one) => one.name !== "legend");
    const title = { ...layout.font, ...layout.title.font };
    const inPlot = (content) => tag("g", { transform: `translate(${l},${t})` }, content);
    const [lower, upper] = sheetsOf(element, layout.font.family);
    const axes = axesOf(laid);
    const whole = element.axes !== axes || laid.keys.packed || data[0].type === "heatmap";
    if (whole && lower.axes !== axes) lower.innerHTML = inPlot(frameOf(layout, x, y, width, height)) + legendOf(laid);
    if (whole) lower.axes = axes;
    element.classList.toggle("sketched-whole", Boolean(whole));
    upper.innerHTML = [
      textOf(layout.title.text, 4, title.size + 4, title),
      textOf(subtitle.text, 4, t - subtitle.yshift + subtitle.font.size, subtitle.font),
      tag("svg", { x: l, y: t, width, height }, data.map((trace) => traceOf(trace, x, y, width, height)).join("")),
      inPlot(labels.map((label) => labelOf(label, width, height)).join("")),
    ].join("");
    element.data = data;
    return layout.height;
  }

  return { draw, clear };
})();
