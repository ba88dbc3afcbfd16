// A figure's one Export control: a preview with its edits, the formats, a page that moves, its caption and its code.
dataenrich.Export = (() => {
  const { make, download, portable, editor, edited, image, addressOf } = dataenrich;
  const TYPED_MS = 150; // from the last key to the preview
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
      const button = (format, onclick) =>
        make("button", { type: "button", textContent: format, ariaLabel: `Download ${format}`, onclick });
      const formats = ["PDF", "SVG", "PNG", "CSV"].map((format) => button(format, () => this.save(format)));
      Object.assign(this, { caption, code, fields: make("div"), preview: make("img", { alt: "Preview" }) });
      this.slider = make("select", { ariaLabel: "Slider to keep" });
      [this.status, this.outcome] = [0, 1].map(() => make("p", { role: "status" }));
      this.moving = make("div", {}, make("p", { textContent: "A page that moves with no server, with one slider and the figure's own words:" }),
        row(this.slider, button("HTML", () => this.savePage())), this.status);
      this.menu = make("div", { className: "menu", popover: "auto", role: "dialog", ariaLabel: "Save this figure" });
      const close = make("button", { type: "button", className: "close", textContent: "Close", popoverTargetElement: this.menu });
      this.menu.append(
        make("div", { className: "saving" }, row("Save as", ...formats, close), this.outcome),
        make("div", { className: "preview", tabIndex: 0 }, this.preview),
        make("div", { className: "choices" }, this.fields, this.moving, caption, copyCaption, code, copyCode));
      this.menu.onbeforetoggle = ({ newState }) => (newState === "open" ? this.open() : this.keep());
      this.fields.onchange = this.fields.onclick = () => this.keep();
      const toggle = make("button", { type: "button", textContent: "Export", popoverTargetElement: this.menu });
      this.element = make("div", { className: "export" }, toggle, this.menu);
    }

    open() {
      const { frame, item } = this.panel;
      const follows = frame.live;
      const sliders = follows?.film ? { [follows.slider]: follows.label || "Its slider" } : follows?.exported;
      const chosen = this.slider.value;
      this.slider.replaceChildren(...options(sliders ?? {}));
      if (sliders?.[chosen]) this.slider.value = chosen;
      this.moving.hidden = !sliders;
      this.status.textContent = "";
      this.name = item.name;
      this.kept = JSON.stringify(frame.own.edits[item.name] ?? {});
      this.edits = JSON.parse(this.kept);
      this.preview.removeAttribute("src");
      this.showFields();
    }

    showFields() {
      const { frame, item, figure } = this.panel;
      this.stamp = item.stamp;
      this.fields.replaceChildren(editor(figure, item.stamp, this.edits, frame.own.limits, () => this.previewSoon()));
      this.previewSoon(0);
    }

    // The server keeps the edits, since a figure's elements do not outlast a change of page.
    keep() {
      if (JSON.stringify(this.edits) === this.kept) return;
      const { frame } = this.panel;
      this.kept = JSON.stringify(this.edits);
      frame.own.edits[this.name] = JSON.parse(this.kept);
      frame.sendEdits({ [this.name]: JSON.parse(this.kept) });
    }

    say(text, failed = false) {
      Object.assign(this.outcome, { textContent: text, className: failed ? "failed" : "" });
    }

    previewSoon(wait = TYPED_MS) {
      clearTimeout(this.typing);
      this.typing = setTimeout(() => this.showPreview(), wait);
    }

    async showPreview() {
      clearTimeout(this.typing);
      try {
        const drawn = await image(edited(this.panel.figure, this.edits));
        this.preview.src = addressOf(drawn);
        const grown = drawn.height > this.edits.height_mm + 1 ? " Its words need that height." : "";
        this.say(`${drawn.width} × ${Math.round(drawn.height)} mm, with no text below 7 points.${grown}`);
      } catch (error) {
        this.preview.removeAttribute("src");
        this.say(`The figure cannot be drawn. ${error.message}`, true);
      }
    }

    async save(format) {
      const { item, figure } = this.panel;
      await this.showPreview(); // or one that is due would wipe out what is said below
      try {
        let remark = "";
        if (format === "CSV") download.csv(item);
        else remark = await download.image(item.name, await image(edited(figure, this.edits)), format.toLowerCase());
        const doubt = format !== "CSV" && this.fields.querySelector(".doubt:not([hidden])");
        this.say(`The ${format} is saved. ${remark} ${doubt ? "Check your words: the figure has changed since you wrote them." : ""}`);
      } catch (error) {
        this.say(`The ${format} was not saved. ${error.message}`, true);
      }
    }

    update({ name, stamp, caption, code }) {
      this.caption.textContent = caption;
      this.code.textContent = code;
      if (!this.menu.matches(":popover-open")) return;
      if (name !== this.name) this.menu.hidePopover();
      else if (stamp !== this.stamp) this.showFields();
    }

    async savePage() {
      const { frame, item, figure } = this.panel;
      const index = frame.panels.indexOf(this.panel);
      this.status.textContent = "Working out every step…";
      try {
        const { file, steps } = await portable(frame.live, index, this.slider.value, figure.layout.meta.title, this.edits.markers !== false);
        if (file) download.page(item.name, file);
        this.status.textContent = file ? `Saved, with ${steps} steps.` : "That slider does not move this figure. Choose another.";
      } catch {
        this.status.textContent = "The server did not answer. Try again.";
      }
    }
  };
})();
