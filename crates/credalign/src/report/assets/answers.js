// The report of `query`: the bounds of each answer as a bar, with its derivations.

function bar({ lower, upper }) {
  const part = (name, value) => {
    const element = html("div", { class: name });
    element.style.width = `${100 * value}%`;
    return element;
  };
  const label = lower === upper ? decimal(lower, 6) : `from ${decimal(lower, 6)} to ${decimal(upper, 6)}`;
  return html("div", { class: "bar", role: "img", "aria-label": label }, lower <= upper && [part("possible", upper), part("sure", lower)]);
}

function steps(list) {
  const step = ({ text, note, because }) =>
    html("li", {}, text, note && html("span", { class: "faint" }, ` ${note}`), because.length > 0 && steps(because));
  return html("ul", {}, list.map(step));
}

function answerText(answer, isOpen) {
  const { text, label, note, derivations } = answer;
  const details = html("details", { class: "derivation", open: isOpen }, html("summary", { class: "faint" }, "Why"), steps(derivations));
  return [html("code", {}, text), label && ` ${label}`, note && html("small", {}, note), derivations.length > 0 && details];
}

function querySection({ query, answers }, at) {
  if (answers.length === 0) return section(`query-${at + 1}`, query, "No binding has an upper bound above 0.");
  const probability = (number) => decimal(number, 6);
  const columns = [
    { title: "Answer", key: (answer) => answer.text, draw: (answer) => answerText(answer, answers.length <= 5) },
    numberColumn("Lower", (answer) => answer.lower, probability),
    numberColumn("Upper", (answer) => answer.upper, probability),
    { title: "From 0 to 1", class: "wide", draw: bar },
  ];
  const { list, elements } = sortableTable(columns, { items: answers, noun: "answers", words: ({ text, label }) => `${text} ${label ?? ""}` });
  list.controls.hidden = answers.length === 1;
  return section(`query-${at + 1}`, query, null, elements);
}

render((content) => content.queries.map(querySection));
