dataenrich.make = (tag, properties = {}, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};

// A figure's one Export control: its formats and sizes, a page that moves, its caption and its code.
dataenrich.Export = (() => {
  const { make, download, live, Film } = dataenrich;
  const SIZES = { page: "Full page", column: "One column", slide: "Slide" };
  const options = (names) => Object.entries(names).map(([value, textContent]) => make("option", { value, textContent }));
  const row = (...children) => make("div", { className: "row" }, ...children);

  function copyable(label) {
    const text = make("pre", { tabIndex: 0, className: label });
    const button = make("button", { type: "button", textContent: `Copy ${label}` });
    button.onclick = () => {
      getSelection().selectAllChildren(text);
      navigator.clipboard?.writeText(text.textContent); // absent on plain http: the selection stays
    };
    return [text, button];
  }

  return class {
    constructor(panel) {
      this.panel = panel;
      const [caption, copyCaption] = copyable("caption");
      const [code, copyCode] = copyable("code");
      const size = make("select", { ariaLabel: "Size of the image" }, ...options(SIZES));
      const [title, marks] = [0, 1].map(() => make("input", { type: "checkbox", checked: true }));
      const button = (format, onclick) =>
        make("button", { type: "button", textContent: format, ariaLabel: `Download ${format}`, onclick });
      const image = (format) => () =>
        download.image(panel.item.name, panel.figure, format, { size: size.value, titled: title.checked, marks: marks.checked });
      Object.assign(this, { caption, code, marks });
      this.slider = make("select", { ariaLabel: "Slider to keep" });
      this.status = make("p", { role: "status" });
      this.marksLabel = make("label", {}, marks, "Markers of the current setting");
      this.moving = make("div", {}, make("p", { textContent: "A page that moves with no server, with one slider:" }),
        row(this.slider, button("HTML", () => this.savePage())), this.status);
      this.menu = make("div", { className: "menu", hidden: true },
        row(size, button("SVG", image("svg")), button("PNG", image("png")), button("CSV", () => download.csv(panel.item))),
        row(make("label", {}, title, "Title"), this.marksLabel), this.moving, caption, copyCaption, code, copyCode);
      this.toggle = make("button", { type: "button", textContent: "Export", ariaExpanded: false });
      this.toggle.onclick = () => this.open(this.menu.hidden);
      this.element = make("div", { className: "export" }, this.toggle, this.menu);
      this.element.onkeydown = ({ key }) => {
        if (key !== "Escape") return;
        this.open(false);
        this.toggle.focus();
      };
      this.closeFromOutside = (event) => this.element.contains(event.target) || this.open(false);
    }

    open(wanted) {
      this.menu.hidden = !wanted;
      this.toggle.ariaExpanded = wanted;
      document[wanted ? "addEventListener" : "removeEventListener"]("pointerdown", this.closeFromOutside);
      if (!wanted) return;
      const { live: follows } = this.panel.frame;
      const sliders = follows?.film ? { [follows.slider]: follows.label || "Its slider" } : follows?.exported;
      const chosen = this.slider.value;
      this.slider.replaceChildren(...options(sliders ?? {}));
      if (sliders?.[chosen]) this.slider.value = chosen;
      this.moving.hidden = !sliders;
      this.marksLabel.hidden = !this.panel.figure.data.some((trace) => trace.meta === "current");
      this.status.textContent = "";
    }

    update({ caption, code }) {
      this.caption.textContent = caption;
      this.code.textContent = code;
    }

    // A visitor's own data came with all its steps.
    ownSteps({ steps, film, sentences, now }, index) {
      const lines = steps.map((step, at) => {
        const reading = sentences[step] && { sentence: sentences[step] };
        return `${at}\t${JSON.stringify({ main: { figures: [film[step].figures[index]] }, reading })}\n`;
      });
      return { film: lines.join(""), steps: [...steps.entries()], start: steps.indexOf(now), slot: "main", sentenceSlot: "reading" };
    }

    async servedSteps({ page, values, slot, sentenceSlot }, index) {
      const query = { ...values, slider: this.slider.value, slots: [slot, sentenceSlot], figure: this.panel.frame.pad ? "all" : index };
      const response = await fetch(live.address(`film/${page}`, query));
      if (!response.ok) throw new Error(response.statusText);
      const text = await response.text();
      const found = new Film(text).steps;
      const pictures = new Set([...found.values()].map((line) => line.match(/"data":.*"layout"/)[0]));
      if (pictures.size < 2) return null;
      const numbers = [...found.keys()].sort((one, other) => one - other);
      const steps = numbers.map((step) => [step, Number(step).toLocaleString("en", { maximumSignificantDigits: 8 })]);
      return { film: text, steps, start: numbers.findIndex((step) => Number(step) === Number(values[this.slider.value])), slot, sentenceSlot };
    }

    async savePage() {
      const { frame, item, figure } = this.panel;
      const index = frame.panels.indexOf(this.panel);
      this.status.textContent = "Working out every step…";
      try {
        const steps = frame.live.film ? this.ownSteps(frame.live, index) : await this.servedSteps(frame.live, index);
        const more = { label: this.slider.selectedOptions[0].textContent, marks: this.marks.checked };
        if (steps) await download.page(item.name, figure.layout.meta.title, { ...steps, ...more });
        this.status.textContent = steps ? `Saved, with ${steps.steps.length} steps.` : "That slider does not move this figure. Choose another.";
      } catch {
        this.status.textContent = "The server did not answer. Try again.";
      }
    }
  };
})();
