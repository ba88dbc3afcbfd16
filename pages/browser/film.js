// The pictures for many steps of one slider. They stay text until shown, so that their arrival
// does not hold up a drag. Each line is a step, a tab, and its slots as JSON; or else "#", a tab,
// and an array, to which later lines refer by its number.
dataenrich.Film = class {
  constructor(text = "") {
    Object.assign(this, { arrays: [], steps: new Map(), unfinished: "" });
    this.add(text);
  }

  add(text) {
    const lines = (this.unfinished + text).split("\n");
    this.unfinished = lines.pop();
    for (const line of lines) {
      const tab = line.indexOf("\t");
      if (line.startsWith("#\t")) this.arrays.push(line.slice(tab + 1));
      else this.steps.set(line.slice(0, tab), line.slice(tab + 1));
    }
  }

  slots(step) {
    const text = this.steps.get(String(step));
    return text && JSON.parse(text.replace(/"bdata":(\d+)/g, (_, number) => `"bdata":"${this.arrays[number]}"`));
  }
};
