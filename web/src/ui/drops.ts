// Files that are dropped on the page go to the view that is open.

export function onDrop(view: HTMLElement, take: (files: FileList, target: Node | null) => void): void {
  const showTarget = (isOver: boolean): void => void view.classList.toggle("is-dropping", isOver);
  document.addEventListener("dragover", (event) => {
    if (view.hidden || !event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    showTarget(true);
  });
  document.addEventListener("dragleave", () => showTarget(false));
  document.addEventListener("drop", (event) => {
    showTarget(false);
    if (view.hidden || !event.dataTransfer?.files.length) return;
    event.preventDefault();
    take(event.dataTransfer.files, event.target instanceof Node ? event.target : null);
  });
}
