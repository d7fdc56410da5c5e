// Replays the recorded steps. It compares no characters itself.
"use strict";

const $ = (id) => document.getElementById(id);
const trace = JSON.parse($("trace").textContent);
const { steps, first, tabled, text, pattern_size: size } = trace;
const concatenated = tabled.length > size;
const lower = tabled.slice(0, size + (concatenated ? 1 : 0)); // the row that slides
const opening = { phase: "table", position: first, border: 0, next_border: 0 };

let taken = 0; // how many steps have been shown
let shownPhase = null;
let playTimer = null;
let addressTimer = null;

const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
const stepAfter = (count) => steps[count - 1] ?? opening;
const positionsOf = (symbols) => symbols.map((_, i) => i + first);
const lengthOf = (label) => [...String(label)].length;

// After an occurrence that does not end the text, the match falls back without a comparison.
const resumes = (step) => step.phase === "search" && "match" in step && step !== steps.at(-1);

function fill(id, labels) {
  $(id).replaceChildren(...labels.map((label) => {
    const cell = document.createElement("bdi");
    cell.textContent = label;
    cell.classList.toggle("long", lengthOf(label) > 2);
    return cell;
  }));
}

// Gives the class to the cells for which `test` holds, and takes it from the others.
function mark(id, name, test) {
  [...$(id).children].forEach((cell, i) => cell.classList.toggle(name, test(i)));
}

// Scrolls a row so that the cells from `begin` to `last` show, or else as many as fit up to `last`.
// The cells up to `wishedLast` show too if there is room. A row that shows them stays still.
function reveal(id, begin, last, wishedLast = last) {
  const scroller = $(id).parentElement;
  const cell = $(id).getBoundingClientRect().width / $(id).childElementCount;
  const leastToShow = (index) => (index + 1) * cell - scroller.clientWidth;
  const most = begin * cell;
  const least = leastToShow(leastToShow(wishedLast) <= most ? wishedLast : last);
  if (scroller.scrollLeft < least || scroller.scrollLeft > most) {
    scroller.scrollLeft = Math.max(least, (least + most) / 2);
  }
}

function drawStage(step) {
  if (step.phase !== shownPhase) {
    shownPhase = step.phase;
    const searching = step.phase === "search";
    const upper = searching ? text : tabled;
    $("phase").textContent = searching
      ? "Searching: the pattern slides under the text"
      : "Building the table: the string slides under itself";
    fill("positions", positionsOf(upper));
    fill("upper", upper);
  }
  const position = step.position - first;
  const shift = position - step.border;
  const found = new Set();
  for (const { match } of steps.slice(0, taken).filter((earlier) => "match" in earlier)) {
    const start = match - first + (concatenated ? size + 1 : 0);
    for (let i = start + size - 1; i >= start && !found.has(i); i--) found.add(i);
  }
  // The browser rounds each cell's width, and over thousands of cells that adds up. A share of the
  // row's own width has the same rounding in it, and a multiple of --cell has not.
  $("sliding").style.translate = `${100 * shift / lower.length}%`;
  mark("upper", "suffix", (i) => i >= shift && i < position);
  mark("lower", "prefix", (i) => i < step.border);
  mark("upper", "found", (i) => found.has(i));
  for (const [row, at] of [["upper", position], ["lower", step.border]]) {
    mark(row, "equal", (i) => i === at && step.equal === true);
    mark(row, "unequal", (i) => i === at && step.equal === false);
  }
  reveal("upper", shift, position, shift + lower.length - 1);
}

function drawTable(step) {
  const building = step.phase === "table";
  const fallsBack = step.action === "fall_back";
  const known = building ? step.position - first + (fallsBack ? 0 : 1) : size;
  mark("table-values", "unknown", (i) => i >= known);
  mark("table-values", "written", (i) => building && !fallsBack && i === known - 1);
  const used = resumes(step) ? size - 1 : fallsBack ? step.border - 1 : null;
  mark("table-values", "used", (i) => i === used);
  const entry = used ?? known - 1;
  reveal("table-values", entry, entry);
}

function addToPlot(tag, attributes, label = "") {
  const shape = document.createElementNS($("plot").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
  shape.textContent = label;
  $("plot").append(shape);
}

// Returns the numbers from `low` to `high` to label on an axis: round ones, and `most` at most.
function ticks(low, high, most) {
  const gaps = [1, 10, 100, 1000, 10000].flatMap((power) => [power, 2 * power, 5 * power]);
  const gap = gaps.find((candidate) => (high - low) / candidate < most);
  const values = [];
  for (let value = Math.ceil(low / gap) * gap; value <= high; value += gap) values.push(value);
  return values;
}

// A long trace is plotted a stretch at a time, so that each step keeps a dot of its own.
function drawPlot() {
  const rem = Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
  const { width, height } = $("plot").getBoundingClientRect();
  const [left, right, top, bottom] = [2.5 * rem, width - rem, 1.6 * rem, height - 1.4 * rem];
  const span = clamp(Math.floor((right - left) / (0.7 * rem)), 1, steps.length);
  const begin = clamp(Math.floor((taken - 1) / span) * span, 0, steps.length - span);
  const stretch = steps.slice(begin, begin + span);
  const lengths = stretch.flatMap((step) => [step.border, step.next_border]);
  lengths.push(stepAfter(begin).next_border);
  const low = Math.min(...lengths);
  const high = Math.max(...lengths, low + 1);
  const x = (count) => left + (right - left) * (count - begin) / span;
  const y = (length) => bottom - (bottom - top) * (length - low) / (high - low);
  const line = (kind, x1, y1, x2, y2) => addToPlot("line", { class: kind, x1, y1, x2, y2 });
  const label = (words, x, y, anchor) => addToPlot("text", { x, y, "text-anchor": anchor }, words);
  const dot = (kind, count, r) =>
    addToPlot("circle", { class: kind, cx: x(count), cy: y(stepAfter(count).next_border), r });

  $("plot").replaceChildren();
  for (const length of ticks(low, high, 9)) {
    line("level", left, y(length), right, y(length));
    label(length, left - 0.6 * rem, y(length), "end");
  }
  for (const count of ticks(begin, begin + stretch.length, (right - left) / (3 * rem))) {
    label(count, x(count), bottom + rem, "middle");
  }
  stretch.forEach((step, i) => {
    const count = begin + i;
    const before = stepAfter(count);
    if (step.phase !== before.phase) {
      line("phase", x(count), top - rem, x(count), bottom);
      label("table", x(count) - 0.3 * rem, top - 0.8 * rem, "end");
      label("search", x(count) + 0.3 * rem, top - 0.8 * rem, "start");
    }
    if (resumes(before)) line("fall", x(count), y(size), x(count), y(step.border));
    const kind = step.action === "fall_back" ? "fall" : "rise";
    line(kind, x(count), y(step.border), x(count + 1), y(step.next_border));
  });
  for (let count = begin; count <= begin + stretch.length; count++) dot("step", count, 0.18 * rem);
  dot("now", taken, 0.42 * rem);

  $("plot").onclick = (event) => {
    const offset = event.clientX - $("plot").getBoundingClientRect().left;
    goTo(begin + Math.round((offset - left) / (right - left) * span));
  };
}

function draw() {
  drawStage(stepAfter(taken));
  drawTable(stepAfter(taken));
  drawPlot();
}

function show(count) {
  taken = clamp(count, 0, steps.length);
  $("caption").textContent = trace.captions[taken - 1]
    ?? "One character has no border, so the table starts with 0.";
  $("slider").value = taken;
  $("counter").textContent = `${taken} / ${steps.length}`;
  $("back").disabled = taken === 0;
  $("next").disabled = taken === steps.length;
  draw();
  if (taken === steps.length) pause();
  // Browsers refuse to change the address as often as a held key repeats, so it waits for a lull.
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", `#${taken}`), 100);
}

function pause() {
  clearInterval(playTimer);
  playTimer = null;
  $("play").textContent = "Play";
}

function playOrPause() {
  if (playTimer !== null) return pause();
  playTimer = setInterval(() => show(taken + 1), 900);
  $("play").textContent = "Pause";
  show(taken === steps.length ? 0 : taken + 1);
}

function goTo(count) {
  pause();
  show(count);
}

function followAddress() {
  goTo(Number.parseInt(location.hash.slice(1), 10) || 0);
}

// Cuts a long string at the end of a word, if there is one near the limit.
function shortened(string) {
  const [start] = string.match(/^.{0,60}$|^.{30,60}(?=\s)|^.{60}/su);
  return start === string ? string : `${start}…`;
}

const keys = {
  ArrowLeft: () => goTo(taken - 1),
  ArrowRight: () => goTo(taken + 1),
  Home: () => goTo(0),
  End: () => goTo(steps.length),
  " ": playOrPause,
};
document.addEventListener("keydown", (event) => {
  if (!(event.key in keys) || event.altKey || event.ctrlKey || event.metaKey) return;
  // This also keeps Space from pressing the button that has the focus. Enter still does that.
  event.preventDefault();
  if (event.key !== " " || !event.repeat) keys[event.key]();
});
$("back").onclick = keys.ArrowLeft;
$("next").onclick = keys.ArrowRight;
$("play").onclick = playOrPause;
$("slider").oninput = (event) => goTo(Number(event.target.value));
window.onhashchange = followAddress;
window.onresize = draw;

$("quoted-pattern").textContent = shortened(trace.operands[0]);
$("quoted-text").textContent = shortened(trace.operands[1] ?? "");
$("in-text").hidden = $("found-legend").hidden = text.length === 0;
$("joined").hidden = !concatenated;
$("summary").textContent = trace.summary;
$("slider").max = steps.length;

const lastPosition = Math.max(tabled.length, text.length) - 1 + first;
const longestLabel = Math.max(...[lastPosition, ...tabled, ...text].map(lengthOf));
document.documentElement.style.setProperty("--longest-label", longestLabel);
fill("lower", lower);
fill("lower-positions", positionsOf(lower));
fill("table-positions", positionsOf(tabled));
fill("table-symbols", tabled);
fill("table-values", trace.prefix_function);
followAddress();
