// Opened from a folder, a browser shows a linked notebook as text, and lets no page fetch it.
// It does run a script, so each notebook also comes as one that calls this function.
function saveNotebook(name, text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
  link.download = name;
  link.click();
}

document.addEventListener("click", (event) => {
  const link = event.target.closest(".offer a[download]");
  if (link && location.protocol === "file:") {
    event.preventDefault();
    const script = document.createElement("script");
    script.src = `${link.href}.js`;
    document.head.append(script);
  }
});
