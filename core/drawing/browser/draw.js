// Lays out one figure for the width it has: wraps its titles, sizes its margins, places its labels.
// The dashboard, the image exports and the HTML report all draw through this file.
window.dataenrich = (() => {
  const FONT = '"Helvetica Neue", Arial, "Liberation Sans", sans-serif';
  const THEMES = window.dataenrichPalettes;
  // Type is 13 to 15 pixels high, so a narrow layout gives legible type at a small printed size.
  const EXPORTS = {
    page: { width: 800, scale: 3.75 }, // 3,000 pixels; 9 pt type at seven inches
    column: { width: 336, scale: 6.25 }, // 3.5 inches at 600 dpi; 10 pt type
    slide: { width: 800, height: 450, scale: 2.4 }, // 1,920 by 1,080
  };
  const SIDES = [[0, 1], [0, -1], [1, 1], [-1, 1], [1, -1], [-1, -1], [1, 0], [-1, 0]];
  const ruler = document.createElement("canvas").getContext("2d");

  function unpack(value) {
    if (Array.isArray(value)) return value.map(unpack);
    if (!value || typeof value !== "object") return value;
    if (value.bdata !== undefined) {
      const letters = atob(value.bdata);
      const bytes = new Uint8Array(letters.length);
      for (let at = 0; at < letters.length; at++) bytes[at] = letters.charCodeAt(at);
      return Array.from(new Float64Array(bytes.buffer));
    }
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, unpack(item)]));
  }

  // A colour is a palette key, with an optional opacity: "blue", "blue/0.2".
  function paint(value, palette, key = "") {
    if (Array.isArray(value)) {
      return typeof value[0] === "number" && key !== "colorscale"
        ? value : value.map((item) => paint(item, palette, key));
    }
    if (value && typeof value === "object") {
      return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, paint(v, palette, k)]));
    }
    if (typeof value !== "string" || !key.includes("color")) return value;
    const [name, opacity = 1] = value.split("/");
    const channels = [1, 3, 5].map((at) => parseInt(palette[name].slice(at, at + 2), 16));
    return `rgba(${channels},${opacity})`;
  }

  const escape = (text) =>
    text.replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;")
      .replace(/σ²_([SB])/g, "σ²<sub>$1</sub>");

  function measure(text, size, bold = false) {
    ruler.font = `${bold ? "bold " : ""}${size}px ${FONT}`;
    return ruler.measureText(text).width;
  }

  // Names often differ only at one end, so the cut is made in the middle.
  function shorten(text, size, room, bold) {
    let shown = text;
    for (let keep = Math.min(text.length, 200) - 1; keep > 1; keep--) {
      if (measure(shown, size, bold) <= room) break;
      shown = `${text.slice(0, Math.ceil(keep / 2))}…${text.slice(-Math.floor(keep / 2))}`;
    }
    return shown;
  }

  function wrap(text, size, room, bold = false) {
    const lines = [];
    for (const word of text.split(" ").map((word) => shorten(word, size, room, bold))) {
      const longer = `${lines.at(-1)} ${word}`;
      if (lines.length && measure(longer, size, bold) <= room) lines[lines.length - 1] = longer;
      else lines.push(word);
    }
    return lines.map(escape);
  }

  function scaleOf(axis, pixels) {
    const [low, high] = axis.range;
    return (value) =>
      (((axis.type === "log" ? Math.log10(value) : value) - low) / (high - low)) * pixels;
  }

  // Points every few pixels along all that is drawn, for labels to keep clear of.
  function inkOf(trace, x, y, width, height) {
    if (!trace.mode || trace.fill) return [];
    const points = trace.x.map((value, index) => [x(value), y(trace.y[index])]);
    const dense = points.flatMap(([px, py], index) => {
      const [qx, qy] = points[index + 1] ?? [NaN, NaN];
      const steps = Math.min(Math.ceil(Math.hypot(qx - px, qy - py) / 5), 300);
      if (!trace.mode.includes("lines") || !(steps > 1)) return [[px, py]];
      return Array.from({ length: steps }, (_, i) =>
        [px + ((qx - px) * i) / steps, py + ((qy - py) * i) / steps]);
    });
    return dense.filter(([px, py]) => px >= -1 && px <= width + 1 && py >= -1 && py <= height + 1);
  }

  // Each label takes the spot near its point, or along its line, that hides the least.
  function placeLabels(figure, width, height, size) {
    const [x, y] = [scaleOf(figure.layout.xaxis, width), scaleOf(figure.layout.yaxis, height)];
    const inks = figure.data.map((trace) => inkOf(trace, x, y, width, height));
    const ink = inks.flat();
    // Markers that stand alone, or are large, are as solid as labels.
    const solid = (trace) => trace.x.length === 1 || (trace.mode === "markers" && trace.marker.size >= 12);
    const markers = figure.data.flatMap((trace, index) => (solid(trace) ? inks[index] : [])
      .map(([cx, cy]) => ({ cx, cy, w: trace.marker.size / 2 - 2, h: trace.marker.size / 2 - 3 })));
    const taken = [...markers];
    const clamp = (value, most) => Math.min(Math.max(value, 0), most);
    return figure.layout.meta.labels.flatMap((label) => {
      let { text } = label;
      let anchors;
      if (label.along) {
        const line = inks[figure.data.findIndex((trace) => trace.uid === label.along)];
        if (!line.length) return [];
        anchors = [0, -0.08, 0.08, -0.17, 0.17, -0.3, 0.3, -0.45, 0.45].map((step) =>
          line[Math.round(clamp(label.at + step, 1) * (line.length - 1))]);
      } else {
        const [px, py] = [x(label.x), y(label.y)];
        text += py > height + 1 ? " ↑" : py < -1 ? " ↓" : px > width + 1 ? " →" : px < -1 ? " ←" : "";
        anchors = [[clamp(px, width), clamp(py, height)]];
      }
      const [w, h] = [measure(text, size, true) / 2 + 3, size / 2 + 4];
      let best = { cost: Infinity };
      anchors.forEach(([px, py], rank) => {
        for (const reach of label.along ? [3, 24, 50] : [9, 24, 46, 72, 100, 130]) {
          for (const [dx, dy] of [label.side ?? SIDES[0], ...SIDES]) {
            const slant = dx && dy ? 0.6 : 1;
            const cx = Math.max(Math.min(px + dx * (w + reach * slant), width - w), w);
            const cy = Math.max(Math.min(py + dy * (h + reach * slant), height - h), h);
            let cost = reach / 4 + rank * 0.7;
            // A line's label must not seem to name a marker.
            if (label.along && markers.some((m) => Math.abs(m.cx - cx) < w + 8 && Math.abs(m.cy - cy) < h + 18)) cost += 25;
            for (const box of taken) {
              if (Math.abs(box.cx - cx) < box.w + w && Math.abs(box.cy - cy) < box.h + h) cost += 1e4;
            }
            if (cost >= best.cost) continue;
            if (Math.abs(px - cx) < w + 2 && Math.abs(py - cy) < h + 2) cost += 60;
            for (const [ix, iy] of ink) if (Math.abs(ix - cx) < w && Math.abs(iy - cy) < h) cost += 3;
            if (cost < best.cost) best = { cost, cx, cy, w, h, px, py, reach };
          }
        }
      });
      taken.push(best);
      const led = best.reach > 10;
      return [{
        text: `<b>${escape(text)}</b>`, font: { size, color: label.color }, borderpad: 0,
        bgcolor: "paper/0.75", xref: "paper", yref: "paper", xanchor: "center", yanchor: "middle",
        x: (led ? best.px : best.cx) / width, y: (led ? best.py : best.cy) / height,
        showarrow: led, ax: best.cx - best.px, ay: best.py - best.cy, standoff: 4,
        arrowhead: 0, arrowwidth: 1, arrowcolor: label.color,
      }];
    });
  }

  // Keeps every k-th tick where they would otherwise touch.
  function thin(axis, pixels, size) {
    const place = scaleOf(axis, pixels);
    const gaps = axis.tickvals.slice(1).map((v, i) => Math.abs(place(v) - place(axis.tickvals[i])));
    const need = Math.max(...axis.ticktext.map((text) => measure(text, size))) + 6;
    const step = Math.max(Math.ceil(need / Math.min(...gaps)), 1);
    const keep = (_, index) => index % step === 0;
    return { ...axis, tickvals: axis.tickvals.filter(keep), ticktext: axis.ticktext.filter(keep) };
  }

  // Hundreds of markers redraw too slowly to follow a hand, so a cloud is drawn as a single shape.
  function cloudOf(trace, { xaxis, yaxis }, width, height) {
    const radius = ({ range }, pixels) => (trace.marker.size / 2) * (range[1] - range[0]) / pixels;
    const [rx, ry] = [radius(xaxis, width), radius(yaxis, height)];
    const path = trace.x.map((x, index) => {
      const at = (dx, dy) => `${x + dx * rx},${trace.y[index] + dy * ry}`.replaceAll("e+", "e");
      return `M${at(-1, 0)}C${at(-1, 1.33)} ${at(1, 1.33)} ${at(1, 0)}C${at(1, -1.33)} ${at(-1, -1.33)} ${at(-1, 0)}Z`;
    }).join("");
    return { type: "path", path, layer: "between", fillcolor: trace.marker.color, fillrule: "nonzero", line: { width: 0 } };
  }

  function lay(figure, width, theme, { print = false, titled = true, clouds = true } = {}) {
    const { meta, xaxis, yaxis } = figure.layout;
    const heat = figure.data.some((trace) => trace.texttemplate);
    const size = width < 420 ? 13 : width < 640 ? 14 : 15;
    const line = (fontSize) => Math.round(fontSize * 1.3);
    const title = titled ? wrap(meta.title, size + 3, width - 12, true) : [];
    const subtitle = wrap(meta.subtitle, size - 1, width - 12);
    const ticks = yaxis.ticktext.map((text) => shorten(text, size, width * 0.42));
    const tickRoom = Math.max(0, ...ticks.map((text) => measure(text, size)));
    const yTitle = yaxis.title ? wrap(yaxis.title.text, size + 1, meta.height) : [];
    const left = Math.ceil(tickRoom + 14 + (yTitle.length ? yTitle.length * line(size) + 8 : 0));

    const listed = figure.data.filter((trace) => trace.showlegend);
    const entry = Math.max(0, ...listed.map((trace) => measure(trace.name, size))) + 62;
    const beside = !heat && listed.length && width - entry > 520 && listed.length * 25 < meta.height + 30;
    const right = beside ? entry + 16 : heat ? 6 : 24;
    const inner = width - left - right;
    const xTitle = wrap(xaxis.title.text, size + 1, inner + 2 * Math.min(right - 6, 18));
    const oneRow = listed.reduce((sum, trace) => sum + measure(trace.name, size) + 62, 0) < width - 30;
    const columns = oneRow ? listed.length : Math.max(Math.floor((width - 30) / entry), 1);
    const legendRoom = listed.length && !beside ? Math.ceil(listed.length / columns) * (line(size) + 4) + 14 : 0;
    const titleRoom = 6 + title.length * line(size + 3);
    const top = titleRoom + subtitle.length * line(size - 1) + 16;
    const axisRoom = line(size) * (1 + xTitle.length) + 24;
    const height = top + meta.height + axisRoom + legendRoom;

    const axis = {
      gridcolor: "grid", linecolor: "grey", zeroline: false, showline: true, fixedrange: true,
      ticks: "outside", ticklen: 4, tickcolor: "grey", automargin: false, tickangle: 0,
    };
    const layout = {
      width, height, font: { family: FONT, size, color: "ink" }, meta,
      paper_bgcolor: print ? "paper" : "paper/0", plot_bgcolor: "paper/0",
      margin: { l: left, r: right, t: top, b: axisRoom + legendRoom, autoexpand: false },
      title: {
        text: title.map((text) => `<b>${text}</b>`).join("<br>"), font: { size: size + 3 },
        xref: "container", x: 4 / width, xanchor: "left", y: 1 - (size + 7) / height, yanchor: "bottom",
      },
      xaxis: {
        ...axis, ...thin(xaxis, inner, size), ticktext: thin(xaxis, inner, size).ticktext.map(escape),
        title: { text: xTitle.join("<br>"), font: { size: size + 1 }, standoff: 8 },
      },
      yaxis: {
        ...axis, ...yaxis, ticktext: ticks.map(escape),
        title: { text: yTitle.join("<br>"), font: { size: size + 1 }, standoff: 8 },
      },
      showlegend: listed.length > 0,
      legend: beside
        ? { x: 1 + 12 / inner, y: 1, yanchor: "top", itemwidth: 42, traceorder: "normal" }
        : {
            orientation: "h", x: (4 - left) / inner, xanchor: "left", y: -axisRoom / meta.height,
            yanchor: "top", itemwidth: 42, traceorder: "normal", maxheight: legendRoom + 400,
          },
      shapes: figure.data.filter((trace) => clouds && trace.meta === "cloud")
        .map((trace) => cloudOf(trace, figure.layout, inner, meta.height)),
      hovermode: "closest", dragmode: false,
      annotations: [
        {
          text: subtitle.join("<br>"), font: { size: size - 1, color: "grey" }, align: "left",
          xref: "paper", x: 0, xshift: 3 - left, xanchor: "left", showarrow: false, borderpad: 0,
          yref: "paper", y: 1, yshift: top - titleRoom, yanchor: "top",
        },
        ...placeLabels(figure, inner, meta.height, size),
      ],
    };
    // A narrow heat map's cells hold fewer digits.
    const data = figure.data.map((trace) => {
      if (!trace.texttemplate) return trace.text ? { ...trace, text: trace.text.map(escape) } : trace;
      const room = inner / trace.x.length;
      const text = room < 44 ? trace.meta.shortText : trace.text;
      return { ...trace, text, textfont: { ...trace.textfont, size: Math.min(13, Math.floor(room / 2.3)) } };
    });
    return paint({ data, layout }, THEMES[theme]);
  }

  const CONFIG = { displayModeBar: false, typesetMath: false, doubleClick: false, showTips: false };

  const axesOf = ({ margin, width, height, xaxis, yaxis }) => JSON.stringify([margin, width, height, xaxis, yaxis]);

  // Returns what fixes the axes, which are read before Plotly adds to them.
  function draw(element, figure, width, theme) {
    const laid = lay(figure, width, theme);
    const axes = axesOf(laid.layout);
    Plotly.react(element, { ...laid, config: CONFIG });
    return axes;
  }

  function image(figure, format, size = "page", titled = true) {
    const { width, height: wanted, scale } = EXPORTS[size];
    const withHeight = (height) => {
      const layout = { ...figure.layout, meta: { ...figure.layout.meta, height } };
      return lay({ ...figure, layout }, width, "light", { print: true, titled });
    };
    // A figure with named rows keeps the height that they need.
    const { range, tickvals } = figure.layout.yaxis;
    const least = range[0] > range[1] || figure.data[0].texttemplate ? 19 * tickvals.length : 0;
    let plot = size === "column" ? Math.max(210, least) : figure.layout.meta.height;
    let laid = withHeight(plot);
    for (let round = 0; wanted && round < 3; round++) {
      plot = Math.max(plot + wanted - laid.layout.height, least, 120);
      laid = withHeight(plot);
    }
    const { height } = laid.layout;
    return Plotly.toImage({ ...laid, config: CONFIG }, { format, width, height, scale: format === "png" ? scale : 1 });
  }

  return { unpack, lay, scaleOf, axesOf, draw, image };
})();
