// Plays the reels of a file that needs no server: the lesson, or one exported figure.
// pages/lesson/reels.py says what a reel holds.
(() => {
  const { Film, Game, Pad, unpack, unmarked, plotHeightFor, sketch } = dataenrich;
  const SPOKEN_MS = 700; // a sentence is announced once it has rested this long
  const [dark, alone] = [matchMedia("(prefers-color-scheme: dark)"), document.querySelector(".alone")];
  const scenes = [];
  let printing = false;

  function add(parent, tag, properties = {}) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
  }

  const spoken = add(document.body, "div", { className: "spoken", role: "status" });

  class Scene {
    constructor(element, reel) {
      const part = (className, tag = "div") => add(element, tag, { className });
      Object.assign(this, { element, controls: reel.controls, marks: reel.marks ?? true, film: new Film(reel.film), add });
      [this.bar, this.buttons, this.sentence, this.row] = [part("controls"), part("buttons"), part("sentence", "p"), part("figures")];
      for (const [name, control] of Object.entries(this.controls)) {
        if (control.kind === "switch") this.addSwitch(control, `${name}${scenes.length}`);
        else if (!control.kind) this.addSlider(control);
      }
      this.game = reel.game && new Game(this, reel.game);
      this.frame = this.frameAt("opening") ?? this.frameAt(this.key());
      this.figures = this.frame.figures.map(() => add(this.row, "figure"));
      this.figures.forEach((figure) => add(figure, "div", { className: "plot", role: "img" }));
      this.show();
      // The sentence never gives back a line, so that the figures hold still.
      new ResizeObserver(() => requestAnimationFrame(() => (this.sentence.style.minHeight = `${this.sentence.offsetHeight}px`))).observe(this.sentence);
    }

    addSlider(control) {
      control.element = add(this.bar, "label");
      add(control.element, "span", { textContent: control.label });
      control.output = add(control.element, "output", { ariaHidden: true });
      control.input = add(control.element, "input", { type: "range", max: control.steps.length - 1, ariaLabel: control.label });
      control.input.oninput = () => this.move(control, Number(control.input.value));
    }

    addSwitch(control, name) {
      control.element = add(this.bar, "fieldset");
      add(control.element, "legend", { textContent: control.label });
      control.steps.forEach(([, text], at) => {
        const label = add(control.element, "label");
        add(label, "input", { type: "radio", name, checked: at === control.at, onchange: () => this.move(control, at) });
        label.append(text);
      });
    }

    inForce({ when }) {
      const decider = this.controls[when?.[0]];
      return !decider || decider.steps[decider.at][0] === when[1];
    }

    key() {
      return Object.values(this.controls).filter((control) => this.inForce(control)).map(({ steps, at }) => steps[at][0]).join("|");
    }

    frameAt(key) {
      const slots = this.film.slots(key);
      return slots && Object.assign({}, ...Object.values(slots));
    }

    move(control, at) {
      control.at = at;
      this.frame = this.frameAt(this.key());
      this.changed();
    }

    changed() {
      this.show();
      clearTimeout(this.resting);
      this.resting = setTimeout(() => (spoken.textContent = this.sentence.textContent), SPOKEN_MS);
    }

    showControls() {
      for (const control of Object.values(this.controls).filter(({ input }) => input)) {
        control.element.hidden = !this.inForce(control);
        control.input.value = control.at;
        control.output.textContent = control.input.ariaValueText = control.steps[control.at][1];
      }
      const names = Object.keys(this.frame.starts ?? {});
      if (String(names) === (this.offered ?? "")) return;
      [this.offered, this.room] = [String(names), null];
      this.buttons.replaceChildren();
      for (const name of names) add(this.buttons, "button", { textContent: name, onclick: () => ((this.start = name), this.changed()) });
    }

    show() {
      this.showControls();
      const { figures: items, sentence, starts } = this.frame;
      const figures = items.map((item) => (this.marks ? unpack(item.figure) : unmarked(unpack(item.figure))));
      const [pulls = this.pulls, caveat = ""] = starts?.[this.start] ?? [];
      const form = (this.pulls = pulls) && figures[0].layout.meta.pad;
      if (form) this.sentence.innerHTML = Pad.sentenceOf(form, pulls) + caveat;
      else if (sentence) this.sentence.innerHTML = sentence; // escaped by the server
      else this.sentence.textContent = items[0].caption;
      this.room ??= this.measure();
      this.figures.forEach((figure, at) => {
        figure.firstChild.ariaLabel = items[at].caption;
        this.draw(figure, form ? Pad.redrawn(figures[at], form, pulls) : figures[at]);
      });
    }

    // The controls, the sentence and up to two figures share one screen.
    measure() {
      const width = this.figures[0].clientWidth;
      const rows = this.figures.length > 1 && width === this.row.clientWidth ? 2 : 1;
      const above = this.row.getBoundingClientRect().top - this.element.getBoundingClientRect().top;
      return { width, height: printing ? 340 : (innerHeight - above - 30) / rows };
    }

    draw(figure, drawn) {
      const plot = figure.firstChild;
      const { range, tickvals } = drawn.layout.yaxis;
      const least = Math.max(160, range[0] > range[1] ? 16 * tickvals.length : 0); // for named rows
      const zoom = alone ? Math.max(Math.min(this.room.width / 760, innerHeight / (least + 400)), 1) : 1;
      const width = Math.floor(this.room.width / zoom);
      const plotHeight = plotHeightFor(drawn, width, this.room.height / zoom, [least, Math.max(least, alone ? width : Math.min(0.75 * width, 340))]);
      const height = sketch.draw(plot, drawn, width, dark.matches && !printing ? "dark" : "light", { plotHeight });
      Object.assign(plot.style, { width: `${width}px`, height: `${height}px`, transform: `scale(${zoom})` });
      figure.style.height = `${height * zoom}px`;
      if (!drawn.layout.meta.pad) return;
      this.pad ??= new Pad(figure, (_, pulls) => Object.assign(this, { pulls, start: null }).changed());
      this.pad.place(drawn, width, { plotHeight }, zoom);
    }

    refit() {
      this.room = this.sentence.style.minHeight = null;
      this.show();
    }
  }

  function refit(print = printing) {
    printing = print;
    document.body.classList.toggle("paper", printing);
    scenes.forEach((scene) => scene.refit());
  }

  function inflated(packed) {
    const letters = atob(packed);
    const bytes = new Uint8Array(letters.length);
    for (let at = 0; at < letters.length; at++) bytes[at] = letters.charCodeAt(at);
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  }

  async function start() {
    for (const element of document.querySelectorAll(".scene")) {
      const reel = JSON.parse(element.firstChild.textContent);
      if (reel.packed) reel.film = await inflated(reel.packed);
      const target = document.querySelector(":target");
      const before = target?.getBoundingClientRect().top;
      scenes.push(new Scene(element, reel));
      if (Math.abs(before) < innerHeight) scrollBy(0, target.getBoundingClientRect().top - before); // a link's section stays put
    }
  }

  // A phone's window changes height as it scrolls.
  let fitted = innerWidth;
  addEventListener("resize", () => (alone || fitted !== innerWidth) && ((fitted = innerWidth), refit()));
  dark.addEventListener("change", () => refit());
  addEventListener("beforeprint", () => {
    const closed = document.querySelectorAll("details:not([open])");
    const open = (wanted) => (closed.forEach((answer) => (answer.open = wanted)), refit(wanted));
    open(true);
    addEventListener("afterprint", () => open(false), { once: true });
  });
  start();
})();
