// The report of `query`: the bounds of each answer as a bar, with its derivations.

function bar({ lower, upper }) {
  const part = (name, value) => {
    const element = html("div", { class: name });
    element.style.width = `${100 * value}%`;
    return element;
  };
  return html("div", { class: "bar", role: "img", "aria-label": interval([lower, upper]) }, lower <= upper && [part("possible", upper), part("sure", lower)]);
}

function interval([lower, upper]) {
  return lower === upper ? decimal(lower, 6) : `${decimal(lower, 6)} to ${decimal(upper, 6)}`;
}

function stepItem({ atom, from, reasons, choices }) {
  const part = (word, items, sign) => items.length > 0 && html("div", {}, html("span", { class: "faint" }, `${word} `), items.join(sign));
  const grounds = html("div", {}, part("from", from, ", "), part("by", reasons, " and "), part("if", choices, ", "));
  return html("li", {}, html("code", {}, atom), grounds);
}

function influenceItem(influence) {
  const effect = `${interval(influence.with)} if ${influence.choice} holds, ${interval(influence.without)} if not`;
  return html("li", {}, html("div", {}, influence.source || influence.choice), html("div", {}, effect));
}

function explanationDetails({ derivations, influences }, open) {
  const group = (title, items) => items.length > 0 && [html("p", {}, html("strong", {}, title)), html("ul", {}, items)];
  const groups = derivations.map(({ probability, steps }) => group(`A derivation with probability ${decimal(probability, 6)}`, steps.map(stepItem)));
  groups.push(group("What moves the answer most", influences.map(influenceItem)));
  return groups.some(Boolean) && html("details", { class: "derivation", open }, html("summary", { class: "faint" }, "Why"), groups);
}

function answerText({ text, label, lower, upper, exact }) {
  const note = lower > upper ? "The condition is impossible." : !exact && "Not exact: the tight bounds lie within.";
  return [html("code", {}, text), label && ` ${label}`, note && html("small", {}, note)];
}

function querySection({ query, answers, left_out: leftOut }, at) {
  if (answers.length === 0) return section(`query-${at + 1}`, query, "The query has no answer.");
  const probability = (number) => decimal(number, 6);
  const columns = [
    { title: "Answer", key: (answer) => answer.text, draw: answerText },
    numberColumn("Lower", (answer) => answer.lower, probability),
    numberColumn("Upper", (answer) => answer.upper, probability),
    { title: "From 0 to 1", class: "wide", draw: bar },
  ];
  const below = ({ explanation }) => explanation && explanationDetails(explanation, answers.length === 1);
  const words = ({ text, label }) => `${text} ${label ?? ""}`;
  const { list, elements } = sortableTable(columns, { items: answers, noun: "answers", words, below });
  list.controls.hidden = answers.length === 1;
  const caveat = leftOut > 0 && html("p", { class: "caveat" }, `This page leaves out the last ${count(leftOut, "answer")}; --format csv has all.`);
  const lead = answers.some(({ lower, upper }) => lower < upper) && "A bar is solid up to the lower bound, and hatched up to the upper bound.";
  return section(`query-${at + 1}`, query, lead, caveat, elements);
}

render((lists) => lists.map(querySection));
