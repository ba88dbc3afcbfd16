// The whole of an exported page: one figure, its sentence and its slider.
(() => {
  const { film: text, steps, start, label, slot, sentenceSlot, marks } = window.moving;
  const { Film, unpack, unmarked, plotHeightFor, sketch } = dataenrich;
  const film = new Film(text);
  document.head.insertAdjacentHTML("beforeend", `<style>
    body { margin: 0; padding: 0.8rem; font: clamp(16px, 3vmin, 32px)/1.3 system-ui, sans-serif; color: #1b1f27; background: #fff; }
    label { display: flex; flex-wrap: wrap; gap: 0.2em 0.8em; align-items: center; }
    input { flex: 1 1 12em; accent-color: #0067a5; height: 1.6em; }
    output { min-width: 4em; font-weight: bold; }
    p { margin: 0.4em 0; min-height: 2.6em; }
    figure { margin: 0; overflow: hidden; }
    .plot { position: relative; transform-origin: 0 0; }
    .plot > svg { position: absolute; inset: 0; width: 100%; height: 100%; contain: strict; will-change: transform; }
    .spoken { position: fixed; clip-path: inset(50%); }
    @media (max-width: 640px) { p { min-height: 5.2em; } }
  </style>`);
  document.body.insertAdjacentHTML("afterbegin", `<label><span></span><input type="range"><output></output></label>
    <p></p><figure><div class="plot" role="img"></div></figure><div class="spoken" role="status"></div>`);
  const [name, slider, value, sentence, figure, plot, spoken] =
    ["span", "input", "output", "p", "figure", ".plot", ".spoken"].map((selector) => document.querySelector(selector));
  name.textContent = label;
  Object.assign(slider, { min: 0, max: steps.length - 1, value: start });
  value.ariaHidden = true;

  function show() {
    const [step, shown] = steps[slider.value];
    const slots = film.slots(step);
    const [item] = slots[slot].figures;
    value.textContent = slider.ariaValueText = shown;
    plot.ariaLabel = item.caption;
    if (slots[sentenceSlot]) sentence.innerHTML = slots[sentenceSlot].sentence; // escaped by the server
    else sentence.textContent = item.caption;

    const drawn = marks ? unpack(item.figure) : unmarked(unpack(item.figure));
    const { range, tickvals } = drawn.layout.yaxis;
    const least = Math.max(180, range[0] > range[1] ? 16 * tickvals.length : 0); // for named rows
    const zoom = Math.max(Math.min(figure.clientWidth / 760, innerHeight / (least + 380)), 1);
    const width = Math.floor(figure.clientWidth / zoom);
    const plotHeight = plotHeightFor(drawn, width, (innerHeight - figure.offsetTop - 16) / zoom, [least, Math.max(least, width)]);
    const height = sketch.draw(plot, drawn, width, "light", { plotHeight });
    Object.assign(plot.style, { width: `${width}px`, height: `${height}px`, transform: `scale(${zoom})` });
    figure.style.height = `${height * zoom}px`;
  }

  let resting;
  slider.oninput = () => {
    show();
    clearTimeout(resting);
    resting = setTimeout(() => (spoken.textContent = sentence.textContent), 700);
  };
  addEventListener("resize", show);
  show();
})();
