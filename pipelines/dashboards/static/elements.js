// Builds the pages' elements. Text only ever enters as text nodes, so no label can become markup.
"use strict";

const byId = (id) => document.getElementById(id);
const present = (children) => children.flat(3).filter((child) => known(child) && child !== false);

/** `name` is a tag with any classes, such as "p.hint". */
function element(name, ...children) {
  const [tag, ...classes] = name.split(".");
  const made = document.createElement(tag);
  made.classList.add(...classes);
  made.append(...present(children));
  return made;
}

const fill = (id, ...children) => byId(id).replaceChildren(...present(children));
const label = (text) => element("bdi", text);
/** The product's own sentence runs left to right, even when a right-to-left label starts it. */
const prose = (text) => Object.assign(label(text), { dir: "ltr" });
/** A path keeps its order, whatever the direction of each of its names. */
const filePath = (path) => path.split(/(\/|\.\w+$)/).map((part, at) => (at % 2 ? part : label(part)));
const link = (href, ...children) => Object.assign(element("a", ...children), { href });
const button = (text, onclick) => Object.assign(element("button", text), { type: "button", onclick });
const tag = (state) => element(`span.tag.${state}`, capitalised(state));
const sentence = (text) => element("p.empty", text);
const dotted = (...parts) => present(parts).flatMap((part, at) => (at ? [" · ", part] : [part]));

function facts(values, style = "dl.facts") {
  const pairs = Object.entries(values);
  return element(
    style,
    pairs.map(([name, value]) => element("div", element("dt", name), element("dd", label(value)))),
  );
}

function sourceLink(row) {
  if (!known(row.source_file)) return null;
  const sheet = known(row.source_sheet) && [", sheet ", label(row.source_sheet)];
  const line = known(row.source_line) && `, line ${row.source_line}`;
  return element("span", link(address("intake", { file: row.source_file }), filePath(row.source_file)), sheet, line);
}

function setNotice(id, text) {
  byId(id).hidden = !text;
  fill(id, text || null);
}

/** Fills a <select> with [value, text] pairs. */
function chooser(id, choices, chosen, onChange) {
  const select = byId(id);
  const options = document.createDocumentFragment();
  for (const [value, text] of choices) options.append(new Option(text, value));
  select.replaceChildren(options);
  select.selectedIndex = Math.max(
    0,
    choices.findIndex(([value]) => value === chosen),
  );
  select.onchange = () => working(onChange);
  return select;
}

/** Gives a test of whether any of a row's texts holds what is in the search box. */
function searchBox(onChange) {
  const box = byId("search");
  box.value = asked.get("q") ?? "";
  box.oninput = () => working(onChange);
  return (...texts) => {
    const wanted = box.value.trim().toLowerCase();
    return !wanted || texts.some((text) => text?.toLowerCase().includes(wanted));
  };
}

let queue = Promise.resolve();
let queued = 0;

/** Does one piece of drawing after another, with the page marked busy meanwhile. */
function working(draw) {
  const main = document.querySelector("main");
  main.ariaBusy = "true";
  queued += 1;
  queue = queue
    .then(draw)
    .catch((error) => {
      const expected = error instanceof NothingToShow;
      if (!expected) console.error(error);
      const text = expected ? error.message : "This page could not be drawn. The next run draws it again.";
      if (expected) for (const part of main.querySelectorAll(":scope > :not(#alerts, .heading), #print")) part.remove();
      main.append(element("section.card", sentence(text)));
    })
    .finally(() => {
      queued -= 1;
      main.ariaBusy = String(queued > 0);
    });
}
