// On a phone the answer lies below the choices, and the page stays where it is.
if (window.answered !== "OCCASION" && innerWidth > 640) {
  document.querySelector("[data-testid=stMain]")?.scrollTo(0, 0);
}
window.answered = "OCCASION";
