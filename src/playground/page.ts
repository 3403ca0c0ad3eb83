/** The playground's page: it joins the editors, the buttons and the two Workers. */
import type { RubyProgress } from "../browser/ruby.js";
import { Editor } from "./editor.js";
import { EXAMPLES } from "./examples.js";
import { JobRunner } from "./job-runner.js";
import { fragmentOf, programIn } from "./link.js";
import type { Mistake, News, Program } from "./messages.js";
import { OutputLog } from "./output-log.js";

/** The build puts it in. */
declare const RUBY_MODULE_BYTES: number;

const TYPING_PAUSE_MS = 350;
/** A check that has taken so long gives way to that of a newer text. */
const LONGEST_STALE_CHECK_MS = 5000;

const element = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const menu = element<HTMLSelectElement>("examples");
const stopButton = element<HTMLButtonElement>("stop");
const progressBar = element<HTMLProgressElement>("progress");
const tabs = [element("output-tab"), element("script-tab")];

const crystal = new Editor(element("crystal"), "Crystal", checkSoon);
const ruby = new Editor(element("ruby"), "Ruby", () => {});
const script = new Editor(element("script"), "JavaScript");
const log = new OutputLog(element("output"));
const [runner, checker] = [new JobRunner(), new JobRunner()];

const program = (): Program => ({ crystal: crystal.text, ruby: ruby.text });
const say = (text: string): void => void (element("status").textContent = text);
const showsScript = (): boolean => !element("script").hidden;

let checkTimer: ReturnType<typeof setTimeout> | undefined;
let checkStart = 0;

function checkSoon(): void {
  clearTimeout(checkTimer);
  checkTimer = setTimeout(check, TYPING_PAUSE_MS);
}

function showMistake(mistake: Mistake | undefined): void {
  crystal.underline(mistake);
  element("mistake").textContent = mistake?.message ?? "";
}

async function check(): Promise<void> {
  if (checker.isBusy && performance.now() - checkStart < LONGEST_STALE_CHECK_MS) return checkSoon();
  checkStart = performance.now();
  const job = { kind: showsScript() ? "emit" : "check", program: program() } as const;
  const ending = await checker.start(job);
  if (!ending || job.program.crystal !== crystal.text) return;
  showMistake(ending.mistake);
  if (job.kind === "emit") script.text = ending.status === 0 ? ending.text! : (ending.text ?? "").replace(/^/gm, "// ");
}

function showProgress(progress: RubyProgress | undefined): void {
  progressBar.hidden = !progress;
  if (progress?.stage === "download") progressBar.value = progress.bytes / RUBY_MODULE_BYTES;
  else progressBar.removeAttribute("value");
  if (progress) say(progress.stage === "download" ? "Downloading Ruby…" : "Starting Ruby for the first time…");
}

function onNews(news: News): void {
  if ("printed" in news) return log.add(news.printed);
  showProgress("progress" in news ? news.progress : undefined);
  if ("started" in news) say("Running…");
}

async function run(): Promise<void> {
  const started = program();
  const ended = runner.start({ kind: "run", program: started }, onNews);
  selectTab(0);
  log.clear();
  say("Compiling…");
  stopButton.disabled = false;
  const ending = await ended;
  if (runner.isBusy) return;
  if (document.activeElement === stopButton) element("run").focus();
  stopButton.disabled = true;
  showProgress(undefined);
  if (ending?.text) log.add([{ stream: "stderr", text: ending.text }]);
  log.draw();
  if (ending?.mistake && started.crystal === crystal.text) showMistake(ending.mistake);
  say(!ending ? "Stopped" : ending.mistake ? "Did not compile" : ending.status === 0 ? "Finished" : `Exited with status ${ending.status}`);
}

function stop(): void {
  if (runner.isBusy) runner.stop();
}

function selectTab(selected: number): void {
  for (const [index, tab] of tabs.entries()) {
    tab.ariaSelected = String(index === selected);
    tab.tabIndex = index === selected ? 0 : -1;
    element(tab.getAttribute("aria-controls")!).hidden = index !== selected;
  }
  if (showsScript()) void check();
}

function show(shown: Program): void {
  stop();
  [crystal.text, ruby.text] = [shown.crystal, shown.ruby];
  showMistake(undefined);
  log.clear();
  say("");
}

async function share(): Promise<void> {
  try {
    history.replaceState(null, "", `#${await fragmentOf(program())}`);
  } catch (error) {
    return say((error as Error).message);
  }
  try {
    await navigator.clipboard.writeText(location.href);
    say("The link is copied");
  } catch {
    say("The link is in the address bar");
  }
}

async function openLink(): Promise<void> {
  try {
    show(await programIn(location.hash.slice(1)));
    // Macros run while a program is checked, so a stranger's is not even checked until the visitor acts.
    clearTimeout(checkTimer);
    menu.value = "";
    say("This program came from a link, and has not been run");
  } catch (error) {
    say((error as Error).message);
  }
}

function onKey(event: KeyboardEvent): void {
  const action = (event.ctrlKey || event.metaKey) && { Enter: run, ".": stop }[event.key];
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  void action();
}

for (const [index, tab] of tabs.entries()) {
  tab.onclick = () => selectTab(index);
  tab.onkeydown = ({ key }) => {
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
    selectTab(1 - index);
    tabs[1 - index].focus();
  };
}
menu.append(...Array.from(EXAMPLES.keys(), (title) => new Option(title)));
menu.onchange = () => show(EXAMPLES.get(menu.value)!);
element("run").onclick = run;
stopButton.onclick = stop;
element("share").onclick = share;
addEventListener("keydown", onKey, { capture: true });
addEventListener("hashchange", () => location.hash && openLink());

[menu.value] = EXAMPLES.keys();
show(EXAMPLES.get(menu.value)!);
// The examples are known to compile, so the compiler is not downloaded for them.
clearTimeout(checkTimer);
if (location.hash) void openLink();
