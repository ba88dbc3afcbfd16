// A figure as an SVG image of a given size on paper, for an export or a report.
Object.assign(dataenrich, (() => {
  const { CONFIG, lay, surround, plotHeightFor, widest } = dataenrich;
  const PIXELS_PER_MM = 800 / 180;
  const LEAST_TYPE = 11; // pixels, which at that scale are 7 points

  // Plotly paints a heat map as pixels, so an image has a rectangle for each cell instead.
  function withVectorCells({ data: [heat, ...others], layout }) {
    const cell = (layout.width - layout.margin.l - layout.margin.r) / heat.x.length;
    if (widest(heat.text.flat(), LEAST_TYPE) > cell) throw new Error("Its numbers do not fit at 7 points. Make it wider.");
    const cells = heat.y.flatMap((y, row) => heat.x.map((x, column) => ({
      type: "rect", layer: "below", x0: x - 0.5, x1: x + 0.5, y0: y - 0.5, y1: y + 0.5,
      fillcolor: heat.colorscale[heat.z[row][column]][1], line: { color: "white", width: 1 },
    })));
    const textfont = { ...heat.textfont, size: Math.max(heat.textfont.size, LEAST_TYPE) };
    return { data: [{ ...heat, textfont }, ...others], layout: { ...layout, shapes: [...cells, ...layout.shapes] } };
  }

  function plotHeightOf(figure, width) {
    const { meta, yaxis: { range, tickvals } } = figure.layout;
    const rows = range[0] > range[1] || figure.data[0].texttemplate ? tickvals.length : 0;
    if (meta.height_mm) return plotHeightFor(figure, width, Math.round(meta.height_mm * PIXELS_PER_MM), [Math.max(19 * rows, 80), Infinity]);
    if (rows || width > 500) return meta.height;
    const { room } = surround(figure, width, meta.height, {}).legend; // which may take a sixth of the height
    return plotHeightFor(figure, width, 6 * room, [Math.min(meta.height, 230), 1.2 * width]);
  }

  // Gives the `svg` as text, and its `width` and `height` in millimetres.
  // Plotly's own export is not used, since it reads a label such as "R&D;" as markup.
  async function image(figure) {
    const { width_mm: width = 180 } = figure.layout.meta;
    const pixels = Math.floor(width * PIXELS_PER_MM + 1e-6);
    const laid = lay(figure, pixels, "light", { print: true, plotHeight: plotHeightOf(figure, pixels) });
    const { data, layout } = figure.data[0].texttemplate ? withVectorCells(laid) : laid;
    const holder = document.body.appendChild(document.createElement("div"));
    holder.style.cssText = "position: fixed; left: -9999px; top: 0";
    try {
      await Plotly.newPlot(holder, data, layout, { ...CONFIG, staticPlot: true });
      const [svg, ...above] = holder.querySelectorAll(".main-svg");
      svg.append(...above.flatMap((sheet) => [...sheet.children]));
      svg.querySelectorAll("image, .draglayer").forEach((part) => part.remove());
      svg.insertAdjacentHTML("afterbegin", `<rect width="${pixels}" height="${layout.height}" style="fill: rgb(255, 255, 255)"/>`);
      for (const subscript of svg.querySelectorAll("tspan[style*='70%']")) {
        subscript.setAttribute("dy", 0.3 * parseFloat(getComputedStyle(subscript).fontSize));
        subscript.style.fontSize = `${LEAST_TYPE}px`;
      }
      const height = Number(((width * layout.height) / pixels).toFixed(2));
      const size = { width: `${width}mm`, height: `${height}mm`, viewBox: `0 0 ${pixels} ${layout.height}` };
      Object.entries(size).forEach(([name, value]) => svg.setAttribute(name, value));
      return { svg: new XMLSerializer().serializeToString(svg), width, height };
    } finally {
      Plotly.purge(holder);
      holder.remove();
    }
  }

  const addressOf = ({ svg }) => `data:image/svg+xml,${encodeURIComponent(svg)}`;

  return { image, addressOf };
})());
