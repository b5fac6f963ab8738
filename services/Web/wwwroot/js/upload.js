// Sends files straight to the REST API, since the page's own connection is no place for 200 MB.
import { say } from "./notices.js";
import { read, write } from "./storage.js";

const parallel = 4;
const fewFiles = 16;
const attempts = 6;
const mostRemembered = 1000;

export function attach(page, litterRules) {
  const rules = litterRules.map(({ pattern, reason }) => ({ pattern: new RegExp(pattern, "i"), reason }));
  const listening = new AbortController();
  const on = (target, type, handler) => target.addEventListener(type, handler, { signal: listening.signal });
  const dropTarget = () => document.getElementById("drop-target");
  const queue = [];
  let running = 0;
  let nextId = 0;

  // The stack never hears of a file that is not sent, so the tab keeps these through a reload.
  let unsent = read("sessionStorage", "unsent") ?? [];
  const keepUnsent = () => write("sessionStorage", "unsent", unsent.slice(-mostRemembered));

  // The connection may be lost by now. The uploads go on all the same.
  const tell = (method, ...values) => page.invokeMethodAsync(method, ...values).catch(() => {});

  // In small parts, to stay under the limit on one message to the server.
  function* inParts(items) {
    for (let start = 0; start < items.length; start += 20) yield items.slice(start, start + 20);
  }

  for (const part of inParts(unsent)) {
    tell("Added", part.map(upload => ({ ...upload, id: nextId++, isSent: true })));
  }

  async function add(files, { collection, documents, folder, path }) {
    if (files.length === 0) return;
    tell("Begin", collection);
    const uploads = withNames(files, rules).map(file => {
      const name = folder ? `${folder}/${file.name}` : file.name;
      return { ...file, id: nextId++, name, collection, documents, isFromAsk: !path, isBulk: files.length > fewFiles };
    });
    for (const part of inParts(uploads)) {
      await tell("Added", part.map(({ id, name, isFromAsk }) => ({ id, name, collection, isFromAsk })));
      queue.push(...part);
      while (running < parallel && queue.length > 0) work();
    }
  }

  async function work() {
    running++;
    for (let upload; (upload = queue.shift()); ) {
      const result = await send(upload, percent => tell("Progressed", upload.id, percent));
      if (result.uploads) await showContent(upload, result.uploads);
      else settle(upload, result, upload.litter !== undefined);
    }
    running--;
  }

  function settle({ id, collection, name }, result, isSkipped) {
    const error = result.job ? null : (result.error ?? null);
    const others = unsent.filter(upload => upload.collection !== collection || upload.name !== name);
    if (error || others.length < unsent.length) {
      unsent = error ? [...others, { collection, name, error, isSkipped }] : others;
      keepUnsent();
    }
    tell("Sent", id, result.job?.id ?? null, error, isSkipped);
  }

  // The files of an archive take its place in the list.
  async function showContent(archive, results) {
    if (results.length === 0) settle(archive, { error: "The archive is empty." }, true);
    for (const [index, result] of results.entries()) {
      const { collection, isFromAsk } = archive;
      const upload = { id: index === 0 ? archive.id : nextId++, name: result.document, collection, isFromAsk };
      await tell("Added", [upload]);
      settle(upload, result, !result.job && result.status === "skipped");
    }
  }

  on(document, "dragover", event => dropTarget()?.classList.toggle("over", event.dataTransfer.types.includes("Files")));
  on(document, "dragleave", event => event.relatedTarget || dropTarget()?.classList.remove("over"));
  on(document, "drop", async ({ dataTransfer }) => {
    const target = dropTarget();
    if (!target || !dataTransfer.types.includes("Files")) return;
    target.classList.remove("over");

    const table = document.querySelector("input[data-takes-drop]");
    if (table) return choose(table, dataTransfer.files[0]);
    const place = { ...target.dataset };
    if (!place.documents) return say(target.textContent.trim());

    const items = [...dataTransfer.items].filter(item => item.kind === "file");
    const entries = items.map(item => item.webkitGetAsEntry() ?? item.getAsFile());
    add((await Promise.all(entries.map(entry => walk(entry, rules)))).flat(), place);
  });
  on(document, "change", ({ target }) => {
    if (!target.matches("[data-upload]")) return;
    add([...target.files].map(file => ({ file, path: file.webkitRelativePath || file.name })), dropTarget().dataset);
    target.value = "";
  });
  on(window, "beforeunload", event => running > 0 && event.preventDefault());

  return {
    detach: () => listening.abort(),
    forget(collection) {
      unsent = unsent.filter(upload => upload.collection !== collection);
      keepUnsent();
    },
  };
}

function choose(input, file) {
  if (input.disabled) return;
  const chosen = new DataTransfer();
  chosen.items.add(file);
  input.files = chosen.files;
  input.dispatchEvent(new Event("change", { bubbles: true }));
}

async function walk(entry, rules) {
  if (entry instanceof File) return [{ file: entry, path: entry.name }];
  const path = entry.fullPath.slice(1) + (entry.isDirectory ? "/" : "");
  try {
    if (findLitter(path, rules)) return [{ file: null, path }];
    if (entry.isFile) return [{ file: await new Promise((resolve, reject) => entry.file(resolve, reject)), path }];
    const reader = entry.createReader();
    const found = [];
    // A folder is read in batches, until an empty one.
    for (let batch; (batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject))).length > 0; ) {
      found.push(await Promise.all(batch.map(inner => walk(inner, rules))));
    }
    return found.flat(2);
  } catch {
    return [{ file: null, path }];
  }
}

// The path up to its first part that is litter, and why. What was itself dropped or chosen never is.
function findLitter(path, rules) {
  const parts = path.match(/[^/]+\/?/g) ?? [];
  for (let at = 1; at < parts.length; at++) {
    const rule = rules.find(({ pattern }) => pattern.test(parts[at]));
    if (rule) return { path: parts.slice(0, at + 1).join(""), litter: rule.reason };
  }
  return null;
}

// As on the command line, the files of one folder are named relative to it, and a folder of litter is listed once.
function withNames(files, rules) {
  const folder = files[0]?.path.split("/")[0] + "/";
  const cut = files.every(({ path }) => path.startsWith(folder)) ? folder.length : 0;
  const byPath = new Map(files.map(found => findLitter(found.path, rules) ?? found).map(found => [found.path, found]));
  return [...byPath.values()].map(({ file, path, litter }) => ({ file, name: path.slice(cut) || path, litter }));
}

async function send(upload, progressed) {
  if (upload.litter) return { error: upload.litter };
  if (!upload.file) return { error: "The browser could not read it." };
  for (let attempt = 1; ; attempt++) {
    const reply = await transmit(upload, progressed);
    if (reply.status >= 200 && reply.status < 300) return reply.response;
    if (attempt === attempts || ![429, 503].includes(reply.status)) {
      return { error: reply.response?.detail ?? "The file could not be read, or the connection broke." };
    }
    await new Promise(resolve => setTimeout(resolve, 1000 * (Number(reply.getResponseHeader("Retry-After")) || attempt)));
  }
}

// fetch cannot report an upload's progress. An archive goes in a form, where it is opened.
function transmit({ documents, name, file, isBulk }, progressed) {
  return new Promise(resolve => {
    const request = new XMLHttpRequest();
    const form = /\.zip$/i.test(name) ? new FormData() : null;
    form?.append("files", file, name);
    const query = `keep_settings=true&bulk=${isBulk}`;
    if (form) request.open("POST", `${documents}?${query}`);
    else request.open("PUT", `${documents}/${encodeURIComponent(name)}?${query}`);
    request.responseType = "json";
    request.upload.onprogress = event => event.loaded < event.total && progressed(Math.floor((100 * event.loaded) / event.total));
    request.onloadend = () => resolve(request);
    request.send(form ?? file);
  });
}
