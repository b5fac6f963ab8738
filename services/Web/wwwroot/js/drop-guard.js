// A file that no page takes must not replace the app with itself, also while the page is still loading.
for (const type of ["dragover", "drop"]) {
  document.addEventListener(type, event => event.dataTransfer.types.includes("Files") && event.preventDefault());
}
