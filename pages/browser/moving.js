// The whole of an exported page: one figure, or a row to draw on; its sentence and its slider.
(() => {
  const { film: text, steps, start, label, slot, sentenceSlot, marks } = window.moving;
  const { Film, Pad, unpack, unmarked, plotHeightFor, sketch } = dataenrich;
  const film = new Film(text);
  const count = film.slots(steps[start][0])[slot].figures.length;
  document.head.insertAdjacentHTML("beforeend", `<style>
    body { margin: 0; padding: 0.8rem; font: clamp(16px, 3vmin, 32px)/1.3 system-ui, sans-serif; color: #1b1f27; background: #fff; }
    label { display: flex; flex-wrap: wrap; gap: 0.2em 0.8em; align-items: center; }
    input { flex: 1 1 12em; accent-color: #0067a5; height: 1.6em; }
    output { min-width: 4em; font-weight: bold; }
    p { margin: 0.4em 0; min-height: 2.6em; }
    main { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fit, minmax(min(100%, 320px), 1fr)); }
    figure { margin: 0; overflow: hidden; position: relative; }
    .plot { position: relative; transform-origin: 0 0; }
    .plot > svg { position: absolute; inset: 0; width: 100%; height: 100%; contain: strict; will-change: transform; }
    .spoken { position: fixed; clip-path: inset(50%); }
    @media (max-width: 640px) { p { min-height: 5.2em; } }
  </style>`);
  document.body.insertAdjacentHTML("afterbegin", `<label><span></span><input type="range"><output></output></label>
    <p></p><main>${'<figure><div class="plot" role="img"></div></figure>'.repeat(count)}</main><div class="spoken" role="status"></div>`);
  const [name, slider, value, sentence, main, spoken] =
    ["span", "input", "output", "p", "main", ".spoken"].map((selector) => document.querySelector(selector));
  name.textContent = label;
  Object.assign(slider, { min: 0, max: steps.length - 1, value: start });
  value.ariaHidden = true;
  let [pad, pulls, resting] = []; // the first two, if the figure can be drawn on

  function draw(figure, drawn) {
    const plot = figure.firstChild;
    const { range, tickvals } = drawn.layout.yaxis;
    const least = Math.max(180, range[0] > range[1] ? 16 * tickvals.length : 0); // for named rows
    const zoom = Math.max(Math.min(figure.clientWidth / 760, innerHeight / (least + 380)), 1);
    const width = Math.floor(figure.clientWidth / zoom);
    const rows = count > 1 && figure.clientWidth === main.clientWidth ? 2 : 1;
    const plotHeight = plotHeightFor(drawn, width, (innerHeight - main.offsetTop - 16) / zoom / rows, [least, Math.max(least, width)]);
    const height = sketch.draw(plot, drawn, width, "light", { plotHeight });
    Object.assign(plot.style, { width: `${width}px`, height: `${height}px`, transform: `scale(${zoom})` });
    figure.style.height = `${height * zoom}px`;
    if (!drawn.layout.meta.pad) return;
    pad ??= new Pad(figure, (_, moved) => ((pulls = moved), change()));
    pad.place(drawn, width, { plotHeight }, zoom);
  }

  function show() {
    const [step, shown] = steps[slider.value];
    const slots = film.slots(step);
    const items = slots[slot].figures;
    const figures = items.map((item) => (marks ? unpack(item.figure) : unmarked(unpack(item.figure))));
    const form = pulls && figures[0].layout.meta.pad;
    value.textContent = slider.ariaValueText = shown;
    if (form) sentence.innerHTML = Pad.sentenceOf(form, pulls);
    else if (slots[sentenceSlot]) sentence.innerHTML = slots[sentenceSlot].sentence; // escaped by the server
    else sentence.textContent = items[0].caption;
    [...main.children].forEach((figure, at) => {
      figure.firstChild.ariaLabel = items[at].caption;
      draw(figure, form ? Pad.redrawn(figures[at], form, pulls) : figures[at]);
    });
  }

  function change() {
    show();
    clearTimeout(resting);
    resting = setTimeout(() => (spoken.textContent = sentence.textContent), 700);
  }

  slider.oninput = change;
  addEventListener("resize", show);
  show();
})();
