// One figure on a page: how big it is, and whether Plotly or the quick sketch draws it.
dataenrich.Panel = (() => {
  const { make, unpack, draw, plotHeightFor, sketch, live, Export, Pad } = dataenrich;
  const REST_MS = 400; // from the last change to the full drawing
  const CORNER = 72; // beside the title, for the Export button
  const PAPER_WIDTH = 660; // fits A4 and Letter
  const PAD_EXTRA = 0.05; // of the height, which a figure to draw on takes from the one below it
  const LEAST_PRESENTED = 0.62; // of the window's height

  return class {
    constructor(frame) {
      this.frame = frame;
      this.plot = make("div", { className: "plot", role: "img" });
      this.export = new Export(this);
      this.sheet = make("div", { className: "sheet" }, this.plot);
      this.element = make("figure", {}, this.sheet, this.export.element);
      new ResizeObserver(() => this.refit()).observe(this.element);
    }

    // A live picture comes with no table or code, so those stay until the slider is released.
    update(item) {
      this.item = { ...this.item, ...item };
      this.figure = unpack(item.figure);
      if (this.element.dataset.figure !== item.name) this.element.dataset.figure = item.name;
      this.plot.ariaLabel = item.caption;
      if (item.code) this.export.update(item);
    }

    // The room that the figure has: `height` is given only if it is to reach the foot of the window.
    room() {
      const { own, element, panels } = this.frame;
      if (dataenrich.printing) return { width: PAPER_WIDTH, zoom: 1, print: true };
      const width = this.element.clientWidth;
      if (!own.fills) return { width, zoom: 1, corner: CORNER };
      const scrolled = element.closest("[data-testid=stMain]")?.scrollTop ?? 0;
      const left = Math.round(innerHeight - this.frame.body.getBoundingClientRect().top - scrolled - 10);
      const { range, tickvals } = this.figure.layout.yaxis;
      const named = range[0] > range[1] ? 16 * tickvals.length : 0; // rows keep the height that their names need
      const shared = own.together && width > 0.6 * element.clientWidth ? Math.min(panels.length, 2) : 1;
      const share = shared > 1 && panels[0].figure.layout.meta.pad ? 0.5 + (this === panels[0] ? PAD_EXTRA : -PAD_EXTRA) : 1 / shared;
      if (own.alone !== undefined) {
        const zoom = Math.max(Math.min(width / (panels.length > 1 ? 430 : 720), innerHeight / 540, left / (named + 150)), 1);
        return { width: Math.floor(width / zoom), zoom, height: Math.max(left, LEAST_PRESENTED * innerHeight) * share / zoom, limits: [Math.max(100, named), Infinity] };
      }
      const least = Math.max(shared > 1 ? 110 : 200, named);
      return { width, zoom: 1, corner: CORNER, height: left * share, limits: [least, Math.max(least, Math.min(0.85 * width, 560))] };
    }

    refit() {
      if (!this.figure || JSON.stringify(this.room()) === JSON.stringify(this.given)) return;
      this.given = this.room();
      if (live.holding()) this.drawQuickly();
      else this.draw();
    }

    options() {
      const { width, height, limits, corner, print } = this.given;
      const plotHeight = height === undefined ? undefined : plotHeightFor(this.figure, width, height, limits, { corner });
      return { corner, print, plotHeight };
    }

    resize(height) {
      const { width, zoom } = this.given;
      Object.assign(this.plot.style, { width: `${width}px`, height: `${height}px`, transform: zoom > 1 ? `scale(${zoom})` : "" });
      this.sheet.style.height = `${Math.floor(height * zoom)}px`;
      if (!this.figure.layout.meta.pad) return;
      const { frame } = this;
      frame.pad ??= new Pad(this.sheet, (pad, pulls) => frame.redraw(pad, pulls), (pulls) => frame.drawn(pulls));
      frame.pad.place(this.figure, width, this.options(), zoom);
    }

    draw() {
      clearTimeout(this.resting);
      if (!this.figure || !this.frame.theme) return;
      this.given = this.room();
      if (this.given.width <= 200) return;
      const theme = this.given.print ? "light" : this.frame.theme;
      const { axes, height } = draw(this.plot, this.figure, this.given.width, theme, this.options());
      this.plot.axes = axes;
      sketch.clear(this.plot);
      this.resize(height);
    }

    drawQuickly() {
      clearTimeout(this.resting);
      const height = this.given?.width > 200 && sketch.draw(this.plot, this.figure, this.given.width, this.frame.theme, this.options());
      if (!height) return this.draw();
      this.resize(height);
      return this.drawSoon();
    }

    // The full drawing would hold up a hand, so it waits for the release.
    drawSoon() {
      clearTimeout(this.resting);
      this.resting = setTimeout(() => this.element.isConnected && !live.holding() && !this.frame.pad?.held && this.draw(), REST_MS);
    }

    released() {
      if (this.plot.classList.contains("sketched")) this.drawSoon();
    }
  };
})();
