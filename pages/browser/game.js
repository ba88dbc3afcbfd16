// The story's game, in a file that needs no server. Each frame with a truth has that case's errors.
dataenrich.Game = class {
  constructor(scene, words) {
    Object.assign(this, { scene, words, played: [], firstGuess: scene.controls.weight.at });
    // Each keeps its place, so that a double click cannot land on the other.
    this.reveal = scene.add(scene.buttons, "button", { textContent: words.reveal, onclick: () => this.play(1) });
    this.deal = scene.add(scene.buttons, "button", { onclick: () => this.play(0) });
    this.score = scene.add(scene.element, "div", { className: "numbers", role: "region", ariaLabel: "Score" });
    this.show();
  }

  play(told) {
    const { case: place, truth, weight } = this.scene.controls;
    if (!told) [place.at, weight.at] = [(place.at + 1) % place.steps.length, this.firstGuess];
    if (!told && !place.at) this.played = [];
    this.scene.move(truth, told);
    if (told) this.played.push(this.scene.frame.errors);
    this.show();
    (told ? this.deal : weight.input).focus({ preventScroll: true });
  }

  show() {
    const { scene: { controls, add }, words, played } = this;
    this.reveal.disabled = controls.weight.input.disabled = controls.truth.at === 1;
    this.deal.disabled = !this.reveal.disabled;
    this.deal.textContent = controls.case.at + 1 < controls.case.steps.length ? words.deal : words.again;
    this.score.replaceChildren();
    this.score.hidden = !played.length;
    if (this.score.hidden) return;
    const table = add(this.score, "table");
    const head = table.createTHead().insertRow();
    words.headings.forEach((textContent, at) => add(head, "th", { textContent, scope: "col", className: at ? "right" : "" }));
    const rows = words.players.map((name, at) => [name, played.at(-1)[at], played.reduce((sum, errors) => sum + errors[at], 0)]);
    const body = table.createTBody();
    for (const [name, ...errors] of rows.sort((one, other) => one[2] - other[2])) {
      const row = body.insertRow();
      add(row, "th", { textContent: name, scope: "row" });
      for (const error of errors) add(row, "td", { textContent: error.toFixed(2), className: "right" });
    }
  }
};
