// Search and the choice of light or dark. Every page reads well without this script.
// Users' text reaches the page only through textContent.
"use strict";
(() => {
  const IN_MENU = 8;
  const ON_PAGE = 100;
  const [KIND, NAME, ADDRESS, DETAIL] = [0, 1, 2, 3];
  const root = document.documentElement;
  const assets = document.currentScript.src.replace(/[^/]*$/, "");

  function make(tag, className, ...children) {
    const node = document.createElement(tag);
    if (className) node.className = className;
    node.append(...children);
    return node;
  }

  // A page on disk may not fetch, so the index is a script (see search.rs).
  let loading;
  function load() {
    loading ??= new Promise((resolve, reject) => {
      const script = make("script");
      script.src = assets + "search-index.js";
      script.charset = "utf-8";
      script.onload = () => resolve(window.nddIndex);
      script.onerror = reject;
      document.head.append(script);
    });
    return loading;
  }

  // The same words as the index was written with: split at punctuation and at camelCase.
  function wordsOf(text) {
    return text.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  }

  function isOneSlipFrom(typed, word) {
    if (Math.abs(typed.length - word.length) > 1) return false;
    let at = 0;
    while (at < typed.length && typed[at] === word[at]) at++;
    const rest = (skipTyped, skipWord) => typed.slice(at + skipTyped) === word.slice(at + skipWord);
    const isSwap = typed[at] === word[at + 1] && typed[at + 1] === word[at] && rest(2, 2);
    return rest(1, 1) || rest(1, 0) || rest(0, 1) || isSwap;
  }

  // How well each of the index's words fits a typed one. A slip counts only when nothing else does.
  function fits(index, term) {
    const meanings = Object.hasOwn(index.meanings, term) ? index.meanings[term] : [];
    const found = [];
    index.words.forEach((word, at) => {
      if (word === term) found.push([at, 8]);
      else if (meanings.includes(word)) found.push([at, 7]);
      else if (word.startsWith(term)) found.push([at, 5]);
      else if (term.length > 2 && word.includes(term)) found.push([at, 2]);
    });
    if (found.length || term.length < 4) return found;
    return index.words.flatMap((word, at) => (isOneSlipFrom(term, word) ? [[at, 3]] : []));
  }

  // The rows that hold every word, the best first. Rows are stored shortest name first.
  function search(index, query) {
    const terms = [...new Set(wordsOf(query))];
    if (!terms.length) return [];
    const totals = new Float32Array(index.rows.length);
    for (const term of terms) {
      const marks = new Uint8Array(index.rows.length);
      for (const [word, fit] of fits(index, term)) {
        let place = 0;
        for (const step of index.postings[word]) {
          place += step;
          const row = (place / 3) | 0;
          marks[row] = Math.max(marks[row], fit * [4, 3, 1][place % 3]);
        }
      }
      marks.forEach((mark, row) => (totals[row] += mark || -Infinity));
    }
    const whole = query.trim().toLowerCase();
    const byTotal = [];
    totals.forEach((total, at) => {
      if (total <= 0) return;
      const name = index.rows[at][NAME];
      const isExact = name.length === whole.length && name.toLowerCase() === whole;
      (byTotal[total + (isExact ? 32 : 0)] ??= []).push(index.rows[at]);
    });
    return byTotal.reverse().flat();
  }

  function result(row) {
    const link = make("a", "hit", make("span", "tag", row[KIND]), make("b", "", row[NAME]));
    link.append(make("span", "detail", row[DETAIL]));
    link.href = `${assets}../${row[ADDRESS]}.html`;
    return link;
  }

  function counted(count) {
    return count === 1 ? "1 result" : `${count.toLocaleString("en")} results`;
  }

  function onQuery(input, show, status) {
    const run = () =>
      load().then(
        (index) => show(search(index, input.value)),
        () => status.replaceChildren(make("p", "empty", "assets/search-index.js is missing.")),
      );
    input.addEventListener("focus", () => load().catch(() => {}));
    input.addEventListener("input", () => (input.pending = run()));
    return run;
  }

  function attachMenu(form, input) {
    const menu = make("div", "menu");
    menu.id = "menu";
    menu.role = "listbox";
    form.append(menu);
    Object.assign(input, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false" });
    input.setAttribute("aria-controls", menu.id);
    let chosen = 0;
    const options = () => [...menu.querySelectorAll("a")];
    function choose(nth) {
      chosen = (nth + options().length) % options().length || 0;
      options().forEach((option, at) => (option.ariaSelected = String(at === chosen)));
      input.setAttribute("aria-activedescendant", `option-${chosen}`);
    }
    function show(rows) {
      const links = rows.slice(0, IN_MENU).map(result);
      if (rows.length > IN_MENU) {
        const all = make("a", "all", `All ${counted(rows.length)}`);
        all.href = `${form.action}?q=${encodeURIComponent(input.value)}`;
        links.push(all);
      }
      links.forEach((link, at) => Object.assign(link, { role: "option", id: `option-${at}` }));
      if (!rows.length && input.value.trim()) links.push(make("p", "empty", "Nothing fits."));
      menu.replaceChildren(...links);
      input.ariaExpanded = String(rows.length > 0);
      choose(0);
    }
    onQuery(input, show, menu);
    // Keeps the focus in the box, so that the menu is still there when the click lands.
    menu.addEventListener("mousedown", (event) => event.preventDefault());
    input.addEventListener("keydown", (event) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (step) {
        event.preventDefault();
        choose(chosen + step);
      } else if (event.key === "Escape") {
        input.blur();
      }
    });
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      await input.pending;
      if (options().length) options()[chosen].click();
      else form.submit();
    });
  }

  function attachResults(form, input, results) {
    let kind = "";
    function show(rows, most = ON_PAGE) {
      const counts = new Map([["", rows.length]]);
      for (const row of rows) counts.set(row[KIND], (counts.get(row[KIND]) ?? 0) + 1);
      if (!counts.has(kind)) kind = "";
      const filters = [...counts].map(([name, count]) => {
        const button = make("button", "", `${name || "all"} ${count.toLocaleString("en")}`);
        button.ariaPressed = String(name === kind);
        button.onclick = () => {
          kind = name;
          show(rows);
        };
        return button;
      });
      const kept = rows.filter((row) => !kind || row[KIND] === kind);
      const none = input.value.trim() ? "Nothing fits. Try fewer words." : "Type in the box above.";
      results.replaceChildren(
        rows.length ? make("div", "chips", ...filters) : make("p", "empty", none),
        make("div", "hits", ...kept.slice(0, most).map(result)),
      );
      if (kept.length > most) {
        const more = make("button", "", `More of the ${counted(kept.length)}`);
        more.onclick = () => show(rows, most + ON_PAGE);
        results.append(more);
      }
    }
    input.value = new URLSearchParams(location.search).get("q") ?? "";
    onQuery(input, show, results)();
    // So that Back returns to the same results.
    results.addEventListener("click", () =>
      history.replaceState(null, "", `${location.pathname}?q=${encodeURIComponent(input.value)}`),
    );
    form.addEventListener("submit", (event) => event.preventDefault());
    input.focus();
  }

  // Some browsers give a page on disk no storage; the choice then lasts for that page.
  function remembered(theme) {
    try {
      if (theme) localStorage.setItem("ndd-theme", theme);
      return localStorage.getItem("ndd-theme");
    } catch {
      return theme;
    }
  }

  function switchTheme() {
    const isDark = getComputedStyle(root).colorScheme === "dark";
    root.dataset.theme = remembered(isDark ? "light" : "dark");
  }

  root.dataset.theme = remembered() ?? "";
  addEventListener("DOMContentLoaded", () => {
    const form = document.querySelector("form");
    const results = document.getElementById("results");
    if (results) attachResults(form, form.q, results);
    else attachMenu(form, form.q);
    const theme = make("button", "theme", "◐");
    theme.title = theme.ariaLabel = "Light or dark";
    theme.onclick = switchTheme;
    form.after(theme);
    if (window.nddPublished) document.querySelector("footer").append(` on ${window.nddPublished}`);
    addEventListener("keydown", (event) => {
      if (event.key !== "/" || event.target === form.q) return;
      event.preventDefault();
      form.q.focus();
    });
  });
})();
