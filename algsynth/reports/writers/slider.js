for (const panel of document.querySelectorAll(".mechanism")) {
  const scene = JSON.parse(panel.querySelector("script").textContent);
  const [svg, slider] = ["svg", "input"].map((tag) => panel.querySelector(tag));
  const buttons = panel.querySelectorAll("button");
  drawBackdrop(add(svg, "g", {}), scene);
  const layer = add(svg, "g", { class: "moving" });
  const show = () => {
    drawMechanism(layer, scene, slider.valueAsNumber);
    for (const button of buttons) button.setAttribute("aria-pressed", button.value === slider.value);
  };
  slider.addEventListener("input", show);
  for (const button of buttons) {
    button.addEventListener("click", () => {
      slider.value = button.value;
      show();
    });
  }
  show();
}
