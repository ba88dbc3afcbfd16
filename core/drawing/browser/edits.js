// A figure with an author's edits. edits.py says what they hold, and applies them alike in Python.
Object.assign(dataenrich, (() => {
  function unmarked({ data, layout }) {
    const lasting = (part) => part.meta !== "current";
    const { labels, subtitle, marked = "" } = layout.meta;
    const meta = { ...layout.meta, labels: labels.filter(lasting), subtitle: subtitle.replace(marked, "") };
    return { data: data.filter(lasting), layout: { ...layout, meta } };
  }

  // The figure's own words, by the key that edits each.
  const wordsOf = ({ layout: { meta, xaxis, yaxis } }) =>
    ({ title: meta.title, subtitle: meta.subtitle, x_title: xaxis.title?.text ?? "", y_title: yaxis.title?.text ?? "" });

  function edited(whole, edits) {
    const { legend = {}, markers = true, width_mm, height_mm, written_for: written = {} } = edits;
    const figure = markers ? whole : unmarked(whole);
    const words = wordsOf(figure);
    for (const [key, own] of Object.entries(words)) {
      const otherQuantity = key.endsWith("_title") && (written[key] ?? own) !== own;
      if (key in edits && !otherQuantity) words[key] = edits[key];
    }
    const data = figure.data.map((trace) => {
      const name = legend && Object.hasOwn(legend, trace.name) ? legend[trace.name] : trace.name;
      return trace.showlegend ? { ...trace, name, showlegend: Boolean(legend && name) } : trace;
    });
    const { meta, xaxis, yaxis } = figure.layout;
    const layout = {
      meta: { ...meta, title: words.title, subtitle: words.subtitle, width_mm, height_mm },
      xaxis: { ...xaxis, title: { text: words.x_title } },
      yaxis: { ...yaxis, title: { text: words.y_title } },
    };
    return { data, layout };
  }

  return { unmarked, wordsOf, edited };
})());
