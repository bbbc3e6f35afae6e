// CodeMirror, set up for .pram files: highlighting, errors at their place, and the viewer's current line.
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, HighlightStyle } from "@codemirror/language";
import { indentOnInput, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { linter, lintKeymap } from "@codemirror/lint";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, WidgetType } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { clamp, html } from "../viewer/dom.js";
import { TOKEN, TOKEN_KINDS } from "../viewer/source.js";

/** @typedef {{line: number, column: number, message: string}} Mistake */

const OPENS_BLOCK = /^\s*(op|proc|init|scenario|view|par|repeat|while|if|else)\b|^invariant\b/;
const CLOSES_BLOCK = /^\s*(end|else)\b/;
const NEXT_TOKEN = new RegExp(TOKEN, "y");

const pram = StreamLanguage.define({
  startState: () => ({ indent: 0 }),
  token(stream, state) {
    if (stream.sol()) state.indent = stream.indentation() + (OPENS_BLOCK.test(stream.string) ? 2 : 0);
    NEXT_TOKEN.lastIndex = stream.pos;
    const match = NEXT_TOKEN.exec(stream.string);
    stream.pos += match?.[0].length ?? 1;
    return match && TOKEN_KINDS[match.slice(1).findIndex(Boolean)];
  },
  indent: ({ indent }, after) => Math.max(indent - (CLOSES_BLOCK.test(after) ? 2 : 0), 0),
  languageData: { commentTokens: { line: "#" }, indentOnInput: /^\s*(end|else)$/ },
});

// A message stands under its line, since nobody hovers on a projector.
class Message extends WidgetType {
  constructor(text) {
    super();
    this.text = text;
  }

  toDOM() {
    return html("div", { class: "mistake" }, this.text);
  }
}

/** A set of decorations that an effect replaces.
 * @type {(keep: (marks: object, changes: object) => object) => {effect: object, field: object}} */
function replaceable(keep) {
  const effect = StateEffect.define();
  const field = StateField.define({
    create: () => Decoration.none,
    update: (marks, { effects, changes, docChanged }) =>
      effects.find((other) => other.is(effect))?.value ?? (docChanged ? keep(marks, changes) : marks),
    provide: (own) => EditorView.decorations.from(own),
  });
  return { effect, field };
}

const currentLine = replaceable(() => Decoration.none);
const messages = replaceable((marks, changes) => marks.map(changes));

/** The word at a mistake's place, whose column counts characters and not UTF-16 units.
 * @type {(doc: object, mistake: Mistake) => {from: number, to: number, end: number}} */
function rangeOf(doc, { line: number, column }) {
  const line = doc.line(clamp(number, 1, doc.lines));
  const offset = [...line.text].slice(0, Math.max(column - 1, 0)).join("").length;
  const from = line.from + offset;
  return { from, to: from + line.text.slice(offset).match(/^(\w+|.?)/u)[0].length, end: line.to };
}

/** Centres a line that is near an edge or beyond. Unlike CodeMirror's own way, it never scrolls the page.
 * @type {(view: EditorView, at: number) => true} */
function revealLine(view, at) {
  const [scroller, { top }] = [view.scrollDOM, view.lineBlockAt(at)];
  const middle = top - scroller.clientHeight / 2;
  if (Math.abs(scroller.scrollTop - middle) > scroller.clientHeight / 3) scroller.scrollTop = middle;
  return true;
}

export class Editor {
  /**
   * @param {HTMLElement} parent
   * @param {{changed: () => void, check: () => Promise<Mistake[] | undefined>}} page
   */
  constructor(parent, { changed, check }) {
    const lint = async (view) => {
      const { doc } = view.state;
      const mistakes = (await check() ?? []).map((mistake) => ({ ...rangeOf(doc, mistake), message: mistake.message }));
      const widgets = mistakes.map(({ end, message }) =>
        Decoration.widget({ widget: new Message(message), block: true, side: 1 }).range(end));
      if (view.state.doc === doc) view.dispatch({ effects: messages.effect.of(Decoration.set(widgets, true)) });
      return mistakes.map((mistake) => ({ ...mistake, severity: "error" }));
    };
    this.extensions = [
      lineNumbers(), EditorView.lineWrapping, history(), pram, indentOnInput(), bracketMatching(),
      currentLine.field, messages.field,
      syntaxHighlighting(HighlightStyle.define(TOKEN_KINDS.map((kind) => ({ tag: tags[kind], class: kind })))),
      linter(lint, { delay: 400 }),
      keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, ...lintKeymap,
        indentWithTab]),
      EditorView.scrollHandler.of((view, { head }, { y }) => y === "center" && revealLine(view, head)),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && changed()),
    ];
    this.view = new EditorView({ parent });
  }

  /** @returns {string} */
  get text() {
    return this.view.state.doc.toString();
  }

  set text(doc) {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
  }

  /** Marks a line and brings it into sight; without a number, no line is marked.
   * @type {(number?: number, failed?: boolean) => void} */
  mark(number, failed) {
    const { doc } = this.view.state;
    const at = number >= 1 && number <= doc.lines ? [doc.line(number).from] : [];
    const marks = at.map((from) => Decoration.line({ class: failed ? "current failed" : "current" }).range(from));
    this.view.dispatch({
      effects: [currentLine.effect.of(Decoration.set(marks)),
        ...at.map((from) => EditorView.scrollIntoView(from, { y: "center" }))],
    });
  }
}
