// Lays out one figure for the width it has: wraps its titles, sizes its margins, places its labels.
// The dashboard, the image exports and the HTML report all draw through this file.
Object.assign(dataenrich, (() => {
  const { FONT, line, escape, measure, wrap, widest, markup, scaleOf, placeLabels, unnamed } = dataenrich;
  const THEMES = window.dataenrichPalettes;
  const NARROW = 420; // below this width, Plotly's own legend would take too much of the height
  // The corners of Plotly's symbols, for a marker of radius 1, with y pointing down.
  const CORNERS = {
    square: [[1, 1], [-1, 1], [-1, -1], [1, -1]],
    diamond: [[1.3, 0], [0, 1.3], [-1.3, 0], [0, -1.3]],
    "triangle-up": [[-1.15, 0.5], [1.15, 0.5], [0, -1]],
    "triangle-down": [[-1.15, -0.5], [1.15, -0.5], [0, 1]],
    x: [[0, 1], [1, 2], [2, 1], [1, 0], [2, -1], [1, -2], [0, -1], [-1, -2], [-2, -1], [-1, 0], [-2, 1], [-1, 2]]
      .map(([x, y]) => [0.57 * x, 0.57 * y]),
    star: Array.from({ length: 10 }, (_, at) => {
      const [angle, reach] = [(at * Math.PI) / 5, at % 2 ? 0.53 : 1.4];
      return [reach * Math.sin(angle), -reach * Math.cos(angle)];
    }),
  };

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

  // The height of plotting area at which wrapped names clear each other, and stay beside it.
  function heightForNames(axis, names, size) {
    if (names.every((lines) => lines.length < 2)) return 0;
    const ends = axis.range.map((_, share) => ({ share, half: -10 }));
    const rows = names.map((lines, at) => ({ share: scaleOf(axis, 1)(axis.tickvals[at]), half: (lines.length * line(size)) / 2 + 4 }));
    const stops = [...rows.filter(({ share }) => share > 0 && share < 1), ...ends].sort((a, b) => a.share - b.share);
    return Math.ceil(Math.max(...stops.slice(1).map((stop, at) => (stop.half + stops[at].half) / (stop.share - stops[at].share))));
  }

  // Keeps every k-th tick, so that each has the pixels that it needs.
  function thin(axis, pixels, need) {
    const place = scaleOf(axis, pixels);
    const gaps = axis.tickvals.slice(1).map((v, i) => Math.abs(place(v) - place(axis.tickvals[i])));
    const step = Math.max(Math.ceil(need / Math.min(...gaps)), 1);
    const keep = (_, index) => index % step === 0;
    return { ...axis, tickvals: axis.tickvals.filter(keep), ticktext: axis.ticktext.filter(keep) };
  }

  // The x axis with its ticks' texts as lines, and the height that they take. Categories stand at
  // 0, 1, 2 and so on. Their names wrap, or stand upright where a whole word would not fit.
  function ticksAcross(axis, pixels, size) {
    const slot = pixels / (axis.range[1] - axis.range[0]);
    const named = axis.range[0] > -1 && axis.range[0] <= -0.5 && axis.tickvals.every((value, at) => value === at);
    const wrapped = (some, room) => ({ ...some, ticktext: some.ticktext.map((text) => wrap(text, size, room)) });
    const tallest = ({ ticktext }) => Math.max(1, ...ticktext.map((lines) => lines.length));
    if (!named) return [wrapped(thin(axis, pixels, widest(axis.ticktext, size) + 6), Infinity), line(size)];
    if (widest(axis.ticktext.flatMap((text) => text.split(" ")), size) <= slot - 6) {
      const level = wrapped(axis, slot - 6);
      return [level, tallest(level) * line(size)];
    }
    const kept = thin(axis, pixels, size);
    let room = 110;
    while (tallest(wrapped(kept, room)) > Math.max((slot - 4) / line(size), 1)) room *= 1.2;
    const upright = { ...wrapped(kept, room), tickangle: -90 };
    return [upright, Math.ceil(widest(upright.ticktext.flat(), size)) + 4];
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

  // The legend's entries in rows, each with the place of its left end, and the room that they take.
  function flow(listed, width, size, swatch, rowHeight) {
    let [x, y, tall] = [4, 0, 0];
    const entries = listed.map((trace) => {
      const lines = wrap(trace.name, size, width - swatch - 14);
      const needs = swatch + 4 + widest(lines, size);
      if (x > 4 && (x + needs > width - 4 || lines.length > 1)) [x, y] = [4, y + tall];
      tall = rowHeight + (lines.length - 1) * line(size);
      const entry = { name: markup(lines), x, y: y + tall / 2 };
      x += lines.length > 1 ? width : needs + size * 0.8;
      return entry;
    });
    return { entries, size, swatch, room: y + tall + 4 };
  }

  function legendOf(listed, width, size, mayStandBeside) {
    if (!listed.length) return { entries: [], room: 0, right: 0 };
    if (width < NARROW) return { ...flow(listed, width, 11, 22, 14), right: 0, packed: true };
    const widths = listed.map((trace) => measure(trace.name, size) + 62);
    const entry = Math.max(...widths);
    if (entry > width - 30) return { ...flow(listed, width, size, 42, line(size) + 4), right: 0, packed: true };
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
        align: "left", xanchor: "left", yanchor: "middle", showarrow: false, borderpad: 0, name: "legend",
      });
    });
    return { shapes, annotations };
  }

  // All that surrounds a plotting area of this height, or a greater one if its words need that.
  // `corner` is kept free beside the title.
  function surround(figure, width, wanted, { corner = 0 }) {
    const { meta, xaxis, yaxis } = figure.layout;
    const heat = figure.data.some((trace) => trace.texttemplate);
    const size = width < NARROW ? 13 : width < 640 ? 14 : 15;
    const title = wrap(meta.title, size + 3, width - 12 - corner, { bold: true });
    const subtitle = wrap(meta.subtitle, size - 1, width - 12);
    const ticks = yaxis.ticktext.map((text) => wrap(text, size, width * 0.42, { phrases: true }));
    const [xName, yName] = [xaxis, yaxis].map((axis) => axis.title?.text ?? "");
    const plotHeight = Math.max(wanted, heightForNames(yaxis, ticks, size), Math.ceil(measure(yName, size + 1) / 3));
    const yTitle = wrap(yName, size + 1, plotHeight);
    const left = Math.ceil(widest(ticks.flat(), size) + 14 + (yTitle.length ? yTitle.length * line(size) + 8 : 0));
    const listed = figure.data.filter((trace) => trace.showlegend);
    const legend = legendOf(listed, width, size, !heat && listed.length * 25 < plotHeight + 30);
    const right = legend.right || (heat ? 6 : 24);
    const inner = width - left - right;
    const xTitle = wrap(xName, size + 1, inner + 2 * Math.min(right - 6, 18));
    const [across, tickRoom] = ticksAcross(xaxis, inner, size);
    const titleRoom = 6 + title.length * line(size + 3);
    const tallyLines = wrap(unnamed(meta.tally, []), size - 1, width - 12).length;
    const top = titleRoom + (subtitle.length + tallyLines) * line(size - 1) + 16;
    const axisRoom = tickRoom + line(size) * xTitle.length + 24;
    const height = top + plotHeight + axisRoom + legend.room;
    return { size, title, subtitle, ticks, yTitle, left, listed, legend, right, inner, across, xTitle, titleRoom, top, plotHeight, axisRoom, height };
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
    const { print = false, clouds = true } = options;
    const { meta, yaxis } = figure.layout;
    const { size, title, subtitle, ticks, yTitle, left, listed, legend, right, inner, across, xTitle, titleRoom, top, plotHeight, axisRoom, height } =
      surround(figure, width, options.plotHeight ?? meta.height, options);
    const below = legend.right ? top : top + plotHeight + axisRoom;
    const keys = { ...legend, entries: legend.entries.map((entry) => ({ ...entry, y: entry.y + below })) };
    const packed = packedParts(legend.packed ? keys : { entries: [] }, listed, inner, plotHeight, left, top);
    const labels = placeLabels(figure, inner, plotHeight, size);
    const tally = wrap(unnamed(meta.tally, labels), size - 1, width - 12);

    const axis = {
      gridcolor: "grid", linecolor: "grey", zeroline: false, showline: true, fixedrange: true,
      ticks: "outside", ticklen: 4, tickcolor: "grey", automargin: false, tickangle: 0,
    };
    const layout = {
      width, height, font: { family: FONT, size, color: "ink" }, meta,
      paper_bgcolor: print ? "paper" : "paper/0", plot_bgcolor: "paper/0",
      margin: { l: left, r: right, t: top, b: axisRoom + legend.room, autoexpand: false },
      title: {
        text: markup(title, true), font: { size: size + 3 },
        xref: "container", x: 4 / width, xanchor: "left", y: 1 - (size + 7) / height, yanchor: "bottom",
      },
      xaxis: {
        ...axis, ...across, ticktext: across.ticktext.map((lines) => markup(lines)),
        title: { text: markup(xTitle), font: { size: size + 1 }, standoff: 8 },
      },
      yaxis: {
        ...axis, ...yaxis, ticktext: ticks.map((lines) => markup(lines)),
        title: { text: markup(yTitle), font: { size: size + 1 }, standoff: 8 },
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
          text: markup([...subtitle, ...tally]), font: { size: size - 1, color: "grey" }, align: "left",
          xref: "paper", x: 0, xshift: 3 - left, xanchor: "left", showarrow: false, borderpad: 0,
          yref: "paper", y: 1, yshift: top - titleRoom, yanchor: "top",
        },
        ...labels,
        ...packed.annotations,
      ],
    };
    // A narrow heat map's cells hold fewer digits.
    const data = figure.data.map((trace) => {
      if (!trace.texttemplate) return { ...trace, name: escape(trace.name), ...(trace.text && { text: trace.text.map(escape) }) };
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

  return { CORNERS, CONFIG, unpack, surround, lay, plotHeightFor, axesOf, draw };
})());
