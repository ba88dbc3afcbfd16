// A figure as an image, for an export or a report.
Object.assign(dataenrich, (() => {
  const { CONFIG, lay, surround, plotHeightFor } = dataenrich;
  // Type is 13 to 15 pixels high, so a narrow layout gives legible type at a small printed size.
  const EXPORTS = {
    page: { width: 800, scale: 3.75 }, // 3,000 pixels; 9 pt type at seven inches
    column: { width: 336, scale: 6.25 }, // 3.5 inches at 600 dpi; 10 pt type
    slide: { width: 800, height: 450, scale: 2.4 }, // 1,920 by 1,080
  };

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

  return { unmarked, image };
})());
