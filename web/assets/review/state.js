import { fetchJson, Refusal } from "../api.js";
import { say } from "../gallery/client.js";

/**
 * @typedef {object} Page
 * @property {string} id
 * @property {number} index
 * @property {string | null} label
 * @property {string | null} type
 * @property {number} width
 * @property {number} height
 * @property {boolean} isSpread
 * @property {string | null} isSpreadWith
 * @property {number | null} splitAt
 * @property {boolean} needsTranscription
 * @property {boolean} isManuallyVerified
 * @property {number} revision
 * @property {string[]} reasons
 */

/**
 * @typedef {object} Article
 * @property {string} id
 * @property {string} title
 * @property {string} kind
 * @property {number} position
 * @property {number} depth
 * @property {boolean} isGiven
 * @property {{pageId: string, pageLabel: string, bbox: Box | null}[]} areas
 * @property {{pageId: string, pageIndex: number, pageLabel: string, line: number}} start
 * @property {boolean} isManuallyVerified
 * @property {number} revision
 * @property {{start: string[], end: string[]}} evidence
 */

/**
 * @typedef {import("../gallery/client.js").Box} Box
 * @typedef {{name: string, text: string, bbox: Box | null, confidence: number | null, original: string | null}} Line
 * @typedef {{id: number, time: string, summary: string, undoes: number | null, undoneBy: number | null}} Decision
 * @typedef {{id: string, title: string, signedOffAt: string | null, revision: number, pages: Page[]}} Review
 */

/** @param {Page} page */
export function labelOf(page) {
  return page.label ?? `[${page.index + 1}]`;
}

/** The book under review and what is chosen in it. It sends "change" whenever either changes. */
export class ReviewState extends EventTarget {
  /** @type {Review} */
  review = { id: "", title: "", signedOffAt: null, revision: 0, pages: [] };
  /** @type {Article[]} With the issues and advertisements, in the order of the contents. */
  articles = [];
  /** @type {Line[]} */
  lines = [];
  /** @type {Decision[]} The latest first. */
  decisions = [];
  decisionsWanted = 20;
  pageId = "";
  articleId = "";
  lineNumber = -1;

  /** Changes go out one after another, in the order of the keys. */
  #queue = Promise.resolve();

  /**
   * The revision of each page, line list and article as the person last saw it, by its address.
   * @type {Map<string, number>}
   */
  #revisions = new Map();

  /**
   * @param {string} bookId
   * @param {import("../gallery/client.js").Writer | null} write
   */
  constructor(bookId, write) {
    super();
    this.url = `api/books/${bookId}`;
    this.write = write;
  }

  get page() {
    return this.review.pages.find(({ id }) => id === this.pageId);
  }

  get line() {
    return this.lines[this.lineNumber];
  }

  get article() {
    return this.articles.find(({ id }) => id === this.articleId);
  }

  /** @param {() => void} show */
  onChange(show) {
    this.addEventListener("change", show);
  }

  announce() {
    this.dispatchEvent(new Event("change"));
  }

  async load() {
    const [review, contents] = await Promise.all([
      fetchJson(`${this.url}/review`),
      fetchJson(`${this.url}/articles`),
      this.#loadLog(),
    ]);
    this.review = /** @type {Review} */ (review);
    const { issues, articles, advertisements } =
      /** @type {Record<"issues" | "articles" | "advertisements", Article[]>} */ (contents);
    this.articles = [...issues, ...articles, ...advertisements].sort(
      (a, b) => a.position - b.position,
    );
    this.#revisions.set(`${this.url}/review`, this.review.revision);
    for (const { id, revision } of this.review.pages)
      this.#revisions.set(`api/pages/${id}`, revision);
    for (const { id, revision } of this.articles)
      this.#revisions.set(`${this.url}/articles/${id}`, revision);
    if (!this.page) this.pageId = this.review.pages[0]?.id ?? "";
    await this.#loadLines();
  }

  /**
   * @param {string} id
   * @param {number} [line]
   */
  open(id, line = -1) {
    this.lineNumber = line;
    if (id !== this.pageId) {
      this.pageId = id;
      this.lines = [];
      this.#loadLines().catch(say);
    }
    this.announce();
  }

  async #loadLog() {
    const log = await fetchJson(`${this.url}/decisions?limit=${this.decisionsWanted}`);
    this.decisions = /** @type {{decisions: Decision[]}} */ (log).decisions;
  }

  async #loadLines() {
    const id = this.pageId;
    const url = `api/pages/${id}/lines`;
    try {
      const { lines, revision } = /** @type {{lines: Line[], revision: number}} */ (
        await fetchJson(url)
      );
      this.#revisions.set(url, revision);
      if (id === this.pageId) this.lines = lines;
    } finally {
      this.announce();
    }
  }

  /**
   * @param {string} method
   * @param {string} url
   * @param {object} [body]
   * @param {(reply: unknown) => void} [then]
   */
  decide(method, url, body, then) {
    this.enqueue(async () => {
      const before = this.decisions[0]?.id;
      const subject = url.replace(/(?<=\/lines)\/.*|\/(merge|hide)$/, "");
      const reply = await this.#writeUnlessChanged(method, url, body, this.#revisions.get(subject));
      then?.(reply);
      if (subject.endsWith("/lines")) await this.#loadAfterCorrection(subject, before ?? 0);
      else await this.load();
      const [latest] = this.decisions;
      if (latest && latest.id !== before) say(`${latest.summary}.`);
    });
  }

  /**
   * A corrected line changes nothing else, so a long book need not be loaded again.
   * @param {string} linesUrl
   * @param {number} decisionBefore
   */
  async #loadAfterCorrection(linesUrl, decisionBefore) {
    await Promise.all([this.#loadLog(), this.#loadLines()]);
    const made = (this.decisions[0]?.id ?? 0) - decisionBefore;
    // Somebody else has decided something too.
    if (made > 1) return this.load();
    for (const url of [linesUrl.replace(/\/lines$/, ""), `${this.url}/review`])
      this.#revisions.set(url, (this.#revisions.get(url) ?? 1) + made);
  }

  /**
   * @param {string} method
   * @param {string} url
   * @param {object | undefined} body
   * @param {number | undefined} revision
   */
  async #writeUnlessChanged(method, url, body, revision) {
    try {
      return await this.write?.(method, url, body, revision);
    } catch (error) {
      if (!(error instanceof Refusal) || error.status !== 412) throw error;
      await this.load();
      const typed = Object.values(body ?? {}).find((value) => typeof value === "string");
      throw new Error(
        "Somebody else has just changed this, and their work is now shown. " +
          `Your change${typed ? `, "${typed}",` : ""} was not saved.`,
        { cause: error },
      );
    }
  }

  /** @param {() => unknown} step */
  enqueue(step) {
    if (!this.write) return say(new Error("Log in to make changes."));
    this.#queue = this.#queue.then(step).then(
      () => {},
      (error) => {
        say(error);
        this.announce();
      },
    );
  }
}
