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
  const NARROW = 420; // below this width, Plotly's own legend would take too much of the height
  const SIDES = [[0, 1], [0, -1], [1, 1], [-1, 1], [1, -1], [-1, -1], [1, 0], [-1, 0]];
  const SLANTS = [[0.6, 1], [-0.6, 1], [0.6, -1], [-0.6, -1], [1, 0.3], [-1, 0.3], [1, -0.3], [-1, -0.3]]; // for a crowd
  const TOUCHING = 1e6; // the cost of a label that touches another, or a leader line
  // The corners of Plotly's symbols, for a marker of radius 1, with y pointing down.
  const CORNERS = {
    square: [[1, 1], [-1, 1], [-1, -1], [1, -1]],
    diamond: [[1.3, 0], [0, 1.3], [-1.3, 0], [0, -1.3]],
    "triangle-up": [[-1.15, 0.5], [1.15, 0.5], [0, -1]],
    "triangle-down": [[-1.15, -0.5], [1.15, -0.5], [0, 1]],
    x: [[0, 1], [1, 2], [2, 1], [1, 0], [2, -1], [1, -2], [0, -1], [-1, -2], [-2, -1], [-1, 0], [-2, 1], [-1, 2]]
      .map(([x, y]) => [0.57 * x, 0.57 * y]),
  };
  const ruler = document.createElement("canvas").getContext("2d");
  const measured = new Map();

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
    const key = `${size} ${bold} ${text}`;
    if (measured.size > 5000) measured.clear();
    if (!measured.has(key)) {
      ruler.font = `${bold ? "bold " : ""}${size}px ${FONT}`;
      measured.set(key, ruler.measureText(text).width);
    }
    return measured.get(key);
  }

  // Names often differ only at one end, so the cut is made in the middle. Where it can, the end
  // starts with a whole word, or "female: 1" might be left as "male: 1".
  function shorten(text, size, room, bold) {
    let shown = text;
    for (let keep = Math.min(text.length, 200) - 1; keep > 1; keep--) {
      if (measure(shown, size, bold) <= room) break;
      const from = text.length - Math.floor(keep / 2);
      const end = text.slice(Math.max(text.indexOf(" ", from - 1), from));
      shown = `${text.slice(0, keep - end.length)}…${end}`;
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

  // A row's name in lines: two if it needs them and the row is tall enough, broken after a comma.
  function rowName(text, size, room, rowHeight) {
    const breaks = [...text.matchAll(/ /g)].map((space) => space.index + 1);
    const fitting = breaks.filter((at) => measure(text.slice(0, at - 1), size) <= room);
    const at = fitting.findLast((at) => /[,/]/.test(text[at - 2])) ?? fitting.at(-1);
    const whole = !at || measure(text, size) <= room || rowHeight < 2 * line(size) + 2;
    return (whole ? [text] : [text.slice(0, at - 1), text.slice(at)]).map((part) => shorten(part, size, room));
  }

  function scaleOf(axis, pixels) {
    const [low, high] = axis.range;
    return (value) =>
      (((axis.type === "log" ? Math.log10(value) : value) - low) / (high - low)) * pixels;
  }

  // Points every few pixels along all that is drawn, for labels to keep clear of.
  function inkOf(trace, x, y, width, height) {
    const ink = [];
    if (!trace.mode || trace.fill) return ink;
    const joined = trace.mode.includes("lines");
    const add = (px, py) => px >= -1 && px <= width + 1 && py >= -1 && py <= height + 1 && ink.push([px, py]);
    let [lastX, lastY] = [NaN, NaN];
    for (let index = 0; index < trace.x.length; index++) {
      const [px, py] = [x(trace.x[index]), y(trace.y[index])];
      const steps = joined ? Math.min(Math.ceil(Math.hypot(px - lastX, py - lastY) / 5), 300) : 0;
      for (let i = 1; i < steps; i++) add(lastX + ((px - lastX) * i) / steps, lastY + ((py - lastY) * i) / steps);
      add(px, py);
      [lastX, lastY] = [px, py];
    }
    return ink;
  }

  // Counts the ink in any box at once, from a table of running sums over small cells.
  function counterOf(inks, width, height) {
    const CELL = 3;
    const [columns, rows] = [Math.ceil(width / CELL) + 2, Math.ceil(height / CELL) + 2];
    const sums = new Int32Array(columns * rows);
    const cell = (value, most) => Math.min(Math.max(Math.ceil(value / CELL), 0), most - 1);
    for (const ink of inks) for (const [x, y] of ink) sums[cell(y, rows) * columns + cell(x, columns)]++;
    for (let row = 0; row < rows; row++) {
      for (let column = 0, run = 0; column < columns; column++) {
        const at = row * columns + column;
        run += sums[at];
        sums[at] = run + (row ? sums[at - columns] : 0);
      }
    }
    const upTo = (x, y) => sums[cell(y, rows) * columns + cell(x, columns)];
    return ({ cx, cy, w, h }) =>
      upTo(cx + w, cy + h) - upTo(cx - w, cy + h) - upTo(cx + w, cy - h) + upTo(cx - w, cy - h);
  }

  // A box has a centre (cx, cy) and half-sides w and h. A spot is a box led from the point (px, py).
  const overlap = (a, b) => Math.abs(a.cx - b.cx) < a.w + b.w && Math.abs(a.cy - b.cy) < a.h + b.h;

  function leaderCuts({ led, px, py, cx, cy }, box) {
    if (!led) return false;
    let [enters, leaves] = [0, 1];
    for (const [from, run, half] of [[px - box.cx, cx - px, box.w + 1], [py - box.cy, cy - py, box.h]]) {
      const [one, other] = [(-half - from) / run, (half - from) / run];
      enters = Math.max(enters, Math.min(one, other));
      leaves = Math.min(leaves, Math.max(one, other));
    }
    return enters < leaves;
  }

  // Each label takes the spot near its point, or along its line, that hides the least. It never
  // touches another label or a leader line: one that finds no such spot is left out.
  function placeLabels(figure, width, height, size) {
    const [x, y] = [scaleOf(figure.layout.xaxis, width), scaleOf(figure.layout.yaxis, height)];
    const { labels } = figure.layout.meta;
    if (!labels.length) return [];
    const inks = figure.data.map((trace) => inkOf(trace, x, y, width, height));
    const inkIn = counterOf(inks, width, height);
    const clamp = (value, most) => Math.min(Math.max(value, 0), most);
    // Markers that stand alone, or are large, stay uncovered. So does a point that has a label to come.
    const solid = (trace) => trace.x.length === 1 || (trace.mode === "markers" && trace.marker.size >= 12);
    const markers = figure.data.flatMap((trace, index) => (solid(trace) && trace.marker ? inks[index] : [])
      .map(([cx, cy]) => ({ cx, cy, w: trace.marker.size / 2 - 2, h: trace.marker.size / 2 - 3 })));
    const points = labels.filter((label) => !label.along)
      .map((label) => ({ cx: clamp(x(label.x), width), cy: clamp(y(label.y), height), w: 2, h: 2 }));
    let [taken, lost] = [[], []];

    function costOf(spot, label, limit) {
      let cost = spot.cost;
      // A line's label must not seem to name a marker.
      if (label.along && markers.some((marker) => overlap(spot, { ...marker, w: 8, h: 18 }))) cost += 25;
      // A label with a fence stays on its point's side of that height.
      if ("fence" in label && (spot.cy - y(label.fence)) * (spot.py - y(label.fence)) <= 0) return TOUCHING;
      if (overlap(spot, { cx: spot.px, cy: spot.py, w: 2, h: 2 })) cost += 60;
      cost += 3 * inkIn(spot);
      if (cost >= limit) return cost;
      if (markers.some((marker) => overlap(spot, marker))) cost += 1e4;
      if (points.some((point) => overlap(spot, point))) cost += 1e4;
      const touches = (other) => overlap(spot, other) || leaderCuts(spot, other) || leaderCuts(other, spot);
      return taken.some(touches) ? cost + TOUCHING : cost;
    }

    function bestSpot(label, anchors, reaches, sides, w, h) {
      let best = { cost: TOUCHING };
      anchors.forEach(([px, py], rank) => {
        // A line is named where it runs alone, so that the label cannot be taken for a neighbour's.
        const crowd = label.along ? Math.max(inkIn({ cx: px, cy: py, w: 7, h: 7 }) - 5, 0) : 0;
        for (const reach of reaches) {
          const cost = reach / 4 + rank * 0.7 + 2 * crowd;
          if (cost >= best.cost) break;
          for (const [dx, dy] of sides) {
            const slant = dx && dy ? 0.6 : 1;
            const cx = Math.max(Math.min(px + dx * (w + reach * slant), width - w), w);
            const cy = Math.max(Math.min(py + dy * (h + reach * slant), height - h), h);
            const spot = { cost, cx, cy, w, h, px, py, led: reach > 10 };
            spot.cost = costOf(spot, label, best.cost);
            if (spot.cost < best.cost) best = spot;
          }
        }
      });
      return best;
    }

    function place(label) {
      let { text } = label;
      let anchors;
      if (label.along) {
        const line = inks[figure.data.findIndex((trace) => trace.uid === label.along)];
        if (!line?.length) return [];
        anchors = [0, -0.08, 0.08, -0.17, 0.17, -0.3, 0.3, -0.45, 0.45, -0.6, 0.6].map((step) =>
          line[Math.round(clamp(label.at + step, 1) * (line.length - 1))]);
      } else {
        const [px, py] = [x(label.x), y(label.y)];
        text += py > height + 1 ? " ↑" : py < -1 ? " ↓" : px > width + 1 ? " →" : px < -1 ? " ←" : "";
        anchors = [[clamp(px, width), clamp(py, height)]];
      }
      const own = label.minor ? size - 1 : size;
      const reaches = label.along ? [3, 24, 50] : [9, 24, 35, 46, 59, 72, 100, 130];
      const half = [measure(text, own, !label.minor) / 2 + 3, own / 2 + 4];
      let best = bestSpot(label, anchors, reaches, [label.side ?? SIDES[0], ...SIDES], ...half);
      if (best.cost >= TOUCHING) best = bestSpot(label, anchors, [...reaches, 170, 220], [...SIDES, ...SLANTS], ...half);
      if (best.cost >= TOUCHING) {
        if (!label.along) lost.push(label);
        return [];
      }
      taken.push(best);
      const { led } = best;
      return [{
        text: label.minor ? escape(text) : `<b>${escape(text)}</b>`, font: { size: own, color: label.color },
        borderpad: 0, bgcolor: "paper/0.75", xref: "paper", yref: "paper", xanchor: "center", yanchor: "middle",
        x: (led ? best.px : best.cx) / width, y: (led ? best.py : best.cy) / height,
        showarrow: led, ax: best.cx - best.px, ay: best.py - best.cy, standoff: 4, half: [best.w - 2, best.h - 2],
        arrowhead: 0, arrowwidth: 1, arrowcolor: label.color,
      }];
    }

    // A point's label that was crowded out chooses first in the next round.
    let [order, placed] = [labels, labels.flatMap(place)];
    for (let round = 0; round < 3 && lost.length; round++) {
      order = [...lost, ...order.filter((label) => !lost.includes(label))];
      [taken, lost] = [[], []];
      placed = order.flatMap(place);
    }
    return placed;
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

  const line = (fontSize) => Math.round(fontSize * 1.3);

  // The legend's entries in rows, each with the place of its left end, and the room that they take.
  function flow(listed, width, size, swatch, rowHeight) {
    let [x, row] = [4, 0];
    const entries = listed.map((trace) => {
      const name = shorten(trace.name, size, width - swatch - 14);
      const needs = swatch + 4 + measure(name, size);
      if (x > 4 && x + needs > width - 4) [x, row] = [4, row + 1];
      const entry = { name: escape(name), x, y: (row + 0.5) * rowHeight };
      x += needs + size * 0.8;
      return entry;
    });
    return { entries, size, swatch, room: (row + 1) * rowHeight + 4 };
  }

  function legendOf(listed, width, size, mayStandBeside) {
    if (!listed.length) return { entries: [], room: 0, right: 0 };
    if (width < NARROW) return { ...flow(listed, width, 11, 22, 14), right: 0, packed: true };
    const widths = listed.map((trace) => measure(trace.name, size) + 62);
    const entry = Math.max(...widths);
    if (mayStandBeside && width - entry > 520) {
      const entries = listed.map((trace, row) =>
        ({ name: escape(trace.name), x: width - entry + 1, y: 16 + row * (size * 1.3 + 3) }));
      return { entries, size, swatch: 42, room: 0, right: entry + 16 };
    }
    const oneRow = widths.reduce((sum, own) => sum + own) < width - 30;
    const columns = oneRow ? listed.length : Math.max(Math.floor((width - 30) / entry), 1);
    const room = Math.ceil(listed.length / columns) * (line(size) + 4) + 14;
    return { ...flow(listed, width, size, 42, line(size) + 4), room, right: 0 };
  }

  // A packed legend as Plotly's shapes and annotations.
  function packedParts({ entries, size, swatch }, listed, inner, plotHeight, left, top) {
    const [shapes, annotations] = [[], []];
    entries.forEach((entry, index) => {
      const { mode, marker, line: stroke, fillcolor } = listed[index];
      const [x, y] = [(entry.x - left) / inner, 1 - (entry.y - top) / plotHeight];
      const hung = { xref: "paper", yref: "paper", xsizemode: "pixel", ysizemode: "pixel", xanchor: x, yanchor: y };
      if (fillcolor) shapes.push({ ...hung, type: "rect", x0: 0, x1: swatch, y0: -4, y1: 4, fillcolor, line: { width: 0 } });
      else if (mode.includes("lines")) {
        const style = { color: stroke.color, dash: stroke.dash, width: Math.min(stroke.width, 2) };
        shapes.push({ ...hung, type: "line", x0: 0, x1: swatch, y0: 0, y1: 0, line: style });
      }
      if (mode.includes("markers")) {
        const [radius, middle] = [Math.min(marker.size / 2, mode === "markers" ? 5 : 3.5), swatch / 2];
        const corners = CORNERS[marker.symbol.replace("-open", "")];
        const outline = corners
          ? { type: "path", path: `M${corners.map(([dx, dy]) => [middle + dx * radius, -dy * radius]).join("L")}Z` }
          : { type: "circle", x0: middle - radius, x1: middle + radius, y0: -radius, y1: radius };
        const open = marker.symbol.endsWith("-open");
        shapes.push({ ...hung, ...outline, fillcolor: open ? "paper/0" : marker.color, line: { color: marker.color, width: open ? 1.5 : 0 } });
      }
      annotations.push({
        text: entry.name, font: { size }, xref: "paper", yref: "paper", x, y, xshift: swatch + 3,
        xanchor: "left", yanchor: "middle", showarrow: false, borderpad: 0, name: "legend",
      });
    });
    return { shapes, annotations };
  }

  // All that surrounds a plotting area of this height. `corner` is kept free beside the title.
  function surround(figure, width, plotHeight, { titled = true, corner = 0 }) {
    const { meta, xaxis, yaxis } = figure.layout;
    const heat = figure.data.some((trace) => trace.texttemplate);
    const size = width < NARROW ? 13 : width < 640 ? 14 : 15;
    const title = titled ? wrap(meta.title, size + 3, width - 12 - corner, true) : [];
    const subtitle = wrap(meta.subtitle, size - 1, width - 12);
    const ticks = yaxis.ticktext.map((text) => rowName(text, size, width * 0.42, plotHeight / yaxis.ticktext.length));
    const tickRoom = Math.max(0, ...ticks.flat().map((text) => measure(text, size)));
    const yTitle = yaxis.title ? wrap(yaxis.title.text, size + 1, plotHeight) : [];
    const left = Math.ceil(tickRoom + 14 + (yTitle.length ? yTitle.length * line(size) + 8 : 0));
    const listed = figure.data.filter((trace) => trace.showlegend);
    const legend = legendOf(listed, width, size, !heat && listed.length * 25 < plotHeight + 30);
    const right = legend.right || (heat ? 6 : 24);
    const inner = width - left - right;
    const xTitle = wrap(xaxis.title.text, size + 1, inner + 2 * Math.min(right - 6, 18));
    const titleRoom = 6 + title.length * line(size + 3);
    const top = titleRoom + subtitle.length * line(size - 1) + 16;
    const axisRoom = line(size) * (1 + xTitle.length) + 24;
    const height = top + plotHeight + axisRoom + legend.room;
    return { size, title, subtitle, ticks, yTitle, left, listed, legend, right, inner, xTitle, titleRoom, top, axisRoom, height };
  }

  // The plotting area's height, between two limits, at which the whole figure is `total` high.
  function plotHeightFor(figure, width, total, [least, most], options = {}) {
    let plot = figure.layout.meta.height;
    for (let round = 0; round < 3; round++) {
      const spare = total - surround(figure, width, plot, options).height;
      plot = Math.floor(Math.max(Math.min(plot + spare, most), least));
    }
    return plot;
  }

  // Gives Plotly's data and layout, and the `keys` of the legend for a drawing made without Plotly.
  function lay(figure, width, theme, options = {}) {
    const { print = false, clouds = true, plotHeight = figure.layout.meta.height } = options;
    const { meta, xaxis, yaxis } = figure.layout;
    const { size, title, subtitle, ticks, yTitle, left, listed, legend, right, inner, xTitle, titleRoom, top, axisRoom, height } =
      surround(figure, width, plotHeight, options);
    const below = legend.right ? top : top + plotHeight + axisRoom;
    const keys = { ...legend, entries: legend.entries.map((entry) => ({ ...entry, y: entry.y + below })) };
    const packed = packedParts(legend.packed ? keys : { entries: [] }, listed, inner, plotHeight, left, top);
    const across = thin(xaxis, inner, size);

    const axis = {
      gridcolor: "grid", linecolor: "grey", zeroline: false, showline: true, fixedrange: true,
      ticks: "outside", ticklen: 4, tickcolor: "grey", automargin: false, tickangle: 0,
    };
    const layout = {
      width, height, font: { family: FONT, size, color: "ink" }, meta,
      paper_bgcolor: print ? "paper" : "paper/0", plot_bgcolor: "paper/0",
      margin: { l: left, r: right, t: top, b: axisRoom + legend.room, autoexpand: false },
      title: {
        text: title.map((text) => `<b>${text}</b>`).join("<br>"), font: { size: size + 3 },
        xref: "container", x: 4 / width, xanchor: "left", y: 1 - (size + 7) / height, yanchor: "bottom",
      },
      xaxis: {
        ...axis, ...across, ticktext: across.ticktext.map(escape),
        title: { text: xTitle.join("<br>"), font: { size: size + 1 }, standoff: 8 },
      },
      yaxis: {
        ...axis, ...yaxis, ticktext: ticks.map((lines) => lines.map(escape).join("<br>")),
        title: { text: yTitle.join("<br>"), font: { size: size + 1 }, standoff: 8 },
      },
      showlegend: listed.length > 0 && !legend.packed,
      legend: legend.right
        ? { x: 1 + 12 / inner, y: 1, yanchor: "top", itemwidth: 42, traceorder: "normal" }
        : {
            orientation: "h", x: (4 - left) / inner, xanchor: "left", y: -axisRoom / plotHeight,
            yanchor: "top", itemwidth: 42, traceorder: "normal", maxheight: legend.room + 400,
          },
      shapes: figure.data.filter((trace) => clouds && trace.meta === "cloud")
        .map((trace) => cloudOf(trace, figure.layout, inner, plotHeight)).concat(packed.shapes),
      hovermode: "closest", dragmode: false,
      annotations: [
        {
          text: subtitle.join("<br>"), font: { size: size - 1, color: "grey" }, align: "left",
          xref: "paper", x: 0, xshift: 3 - left, xanchor: "left", showarrow: false, borderpad: 0,
          yref: "paper", y: 1, yshift: top - titleRoom, yanchor: "top",
        },
        ...placeLabels(figure, inner, plotHeight, size),
        ...packed.annotations,
      ],
    };
    // A narrow heat map's cells hold fewer digits.
    const data = figure.data.map((trace) => {
      if (!trace.texttemplate) return trace.text ? { ...trace, text: trace.text.map(escape) } : trace;
      const room = inner / trace.x.length;
      const text = room < 44 ? trace.meta.shortText : trace.text;
      return { ...trace, text, textfont: { ...trace.textfont, size: Math.min(13, Math.floor(room / 2.3)) } };
    });
    return { ...paint({ data, layout }, THEMES[theme]), keys };
  }

  const CONFIG = { displayModeBar: false, typesetMath: false, doubleClick: false, showTips: false };

  const axesOf = ({ layout: { margin, width, height, xaxis, yaxis }, keys }) =>
    JSON.stringify([margin, width, height, xaxis, yaxis, keys]);

  // Always afresh: an update in place can keep parts of the figure that was there before.
  // Returns the height, and what fixes the axes, which are read before Plotly adds to them.
  function draw(element, figure, width, theme, options) {
    const laid = lay(figure, width, theme, options);
    const axes = axesOf(laid);
    Plotly.newPlot(element, laid.data, laid.layout, CONFIG);
    return { axes, height: laid.layout.height };
  }

  function unmarked({ data, layout }) {
    const lasting = (part) => part.meta !== "current";
    const { labels, subtitle, marked = "" } = layout.meta;
    const meta = { ...layout.meta, labels: labels.filter(lasting), subtitle: subtitle.replace(marked, "") };
    return { data: data.filter(lasting), layout: { ...layout, meta } };
  }

  // Without `marks`, the markers of the current setting are left out.
  function image(whole, format, size = "page", titled = true, marks = true) {
    const figure = marks ? whole : unmarked(whole);
    const { width, height: wanted, scale } = EXPORTS[size];
    // A figure with named rows keeps the height that they need.
    const { range, tickvals } = figure.layout.yaxis;
    const least = range[0] > range[1] || figure.data[0].texttemplate ? 19 * tickvals.length : 0;
    let plotHeight = figure.layout.meta.height;
    if (wanted) plotHeight = plotHeightFor(figure, width, wanted, [Math.max(least, 120), Infinity], { titled });
    if (size === "column") { // the legend may take a sixth of the height
      const { room } = surround(figure, width, plotHeight, { titled }).legend;
      plotHeight = plotHeightFor(figure, width, 6 * room, [Math.max(210, least), Infinity], { titled });
    }
    const { data, layout } = lay(figure, width, "light", { print: true, titled, plotHeight });
    const { height } = layout;
    return Plotly.toImage({ data, layout, config: CONFIG }, { format, width, height, scale: format === "png" ? scale : 1 });
  }

  return { CORNERS, unpack, unmarked, lay, plotHeightFor, scaleOf, axesOf, draw, image };
})();
