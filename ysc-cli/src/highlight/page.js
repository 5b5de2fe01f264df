const numbersOf = (element) => element.dataset.pair?.split(" ") ?? [];
const elements = partners.map(() => []);
for (const element of document.querySelectorAll("[data-pair]")) {
  for (const number of numbersOf(element)) elements[number].push(element);
}
let lit = [];
function light(numbers) {
  for (const element of lit) element.classList.remove("lit");
  lit = numbers.flatMap((number) => partners[number]).flatMap((number) => elements[number]);
  for (const element of lit) element.classList.add("lit");
}
document.addEventListener("mouseover", (event) => light(numbersOf(event.target)));
document.addEventListener("mouseout", () => light([]));
