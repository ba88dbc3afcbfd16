dataenrich.make = (tag, properties = {}, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};

// The fields in which an author edits a figure's size and words. They write to `edits`, and call
// `changed`. core/drawing/edits.py says what edits hold.
dataenrich.editor = (whole, stamp, edits, limits, changed) => {
  const { make, edited, wordsOf } = dataenrich;
  const SIZES = { "Full page": [180], "One column": [85], Slide: [176, 99] };
  const WORDS = { title: "Title", subtitle: "Subtitle", x_title: "Horizontal axis", y_title: "Vertical axis" };
  const ownWords = () => wordsOf(edited(whole, { markers: edits.markers }));
  const refreshers = [];

  // What is undefined is the figure's own, and is not stored.
  function set(holder, key, value) {
    if (value === undefined) delete holder[key];
    else holder[key] = value;
    refreshers.forEach((refresh) => refresh());
    changed();
  }

  // A field shows `value()`, except while it is typed in.
  function field(tag, properties, value, oninput) {
    const element = make(tag, { ...properties, oninput: () => oninput(element) });
    const refresh = () => element === document.activeElement || (element[element.type === "checkbox" ? "checked" : "value"] = value());
    refreshers.push((element.onblur = refresh));
    return element;
  }

  const tick = (label, key) => make("label", {},
    field("input", { type: "checkbox" }, () => edits[key] !== false, ({ checked }) => set(edits, key, checked ? undefined : false)), label);

  function millimetres(label, key, usual = "") {
    const [min, max] = limits[key];
    const input = field("input", { type: "number", min, max, step: "any", placeholder: "auto" }, () => edits[key] ?? usual,
      ({ value }) => set(edits, key, value ? Math.min(Math.max(value, min), max) : undefined));
    input.onchange = () => input.reportValidity();
    return make("label", {}, label, input);
  }

  function sizes() {
    const chosen = () => Object.keys(SIZES).find((name) => SIZES[name][0] === (edits.width_mm ?? 180) && SIZES[name][1] === edits.height_mm);
    const select = field("select", { ariaLabel: "Size of the image" }, () => chosen() ?? "Your own size",
      ({ value }) => Object.keys(limits).forEach((key, at) => set(edits, key, SIZES[value][at])));
    select.append(...Object.keys(SIZES).map((name) => new Option(name)), make("option", { disabled: true }, "Your own size"));
    return make("div", { className: "row" }, select, millimetres("Width, mm", "width_mm", 180), millimetres("Height, mm", "height_mm"));
  }

  // A heading may speak of anything that is drawn. An axis title only renames one quantity.
  function words([key, label]) {
    const basis = key.endsWith("_title") ? ownWords()[key] : stamp;
    function write(text) {
      const own = text === ownWords()[key];
      set((edits.written_for ??= {}), key, own || !text ? undefined : basis);
      if (!Object.keys(edits.written_for).length) delete edits.written_for;
      set(edits, key, own ? undefined : text);
    }
    const input = field("textarea", { rows: 1, maxLength: 300, placeholder: "Left out" },
      () => wordsOf(edited(whole, edits))[key], ({ value }) => write(value));
    const doubt = make("p", { className: "doubt" }, make("span"),
      make("button", { type: "button", onclick: () => write(edits[key]) }, "Use mine"),
      make("button", { type: "button", onclick: () => write(ownWords()[key]) }, "Use its own"));
    refreshers.push(() => {
      doubt.hidden = (edits.written_for?.[key] ?? basis) === basis;
      doubt.firstChild.textContent = `The figure has changed since you wrote “${edits[key]}”. Is that still true?`;
    });
    return make("div", {}, make("label", { className: "words" }, label, input), doubt);
  }

  function legendEntry(name) {
    const renamed = () => new Map(Object.entries(edits.legend || {})).get(name) ?? name;
    const input = field("input", { ariaLabel: `Legend entry for ${name}`, maxLength: 300, placeholder: "Left out" }, renamed, ({ value }) => {
      const legend = Object.entries({ ...edits.legend, [name]: value }).filter(([own, mine]) => own !== mine);
      set(edits, "legend", legend.length ? Object.fromEntries(legend) : undefined);
    });
    refreshers.push(() => (input.hidden = edits.legend === false));
    return input;
  }

  const listed = [...new Set(whole.data.filter((trace) => trace.showlegend).map((trace) => trace.name))];
  const element = make("div", { className: "fields" }, sizes(), ...Object.entries(WORDS).map(words));
  if (listed.length) element.append(tick("Legend", "legend"), make("div", { className: "entries" }, ...listed.map(legendEntry)));
  if (whole.data.some((trace) => trace.meta === "current")) element.append(tick("Markers of the current setting", "markers"));
  element.append(make("p", {}, "Empty a field to leave it out. ",
    make("button", { type: "button", onclick: () => Object.keys(edits).forEach((key) => set(edits, key)) }, "Undo all edits")));
  refreshers.forEach((refresh) => refresh());
  return element;
};
