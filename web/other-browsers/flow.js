// Runs in the page, before the app: films the sample photo as the camera, scans it, and then chooses a PDF.

async function until(what, find) {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline;) {
    if (find()) return;
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  throw new Error(`no ${what}: ${document.querySelector("main").innerText}`);
}

const fetched = async (name) => new File([await (await fetch(name)).blob()], name);
const texts = () => [...document.querySelectorAll(".payload")].map(({ textContent }) => textContent);

async function flow() {
  const [photo, canvas] = [
    await createImageBitmap(await fetched("photo.jpg")),
    document.createElement("canvas"),
  ];
  [canvas.width, canvas.height] = [photo.width, photo.height];
  const draw = () => canvas.getContext("2d").drawImage(photo, 0, 0);
  draw();
  setInterval(draw, 100);
  const camera = { getUserMedia: async () => canvas.captureStream(10), enumerateDevices: async () => [] };
  Object.defineProperty(navigator, "mediaDevices", { value: camera });
  document.querySelector("#start-camera").click();
  await until("result from the camera", () => texts().length === 1);
  document.querySelector("#stop-camera").click();

  const [input, chosen] = [document.querySelector("#pictures"), new DataTransfer()];
  chosen.items.add(await fetched("symbol.pdf"));
  input.files = chosen.files;
  input.dispatchEvent(new Event("change"));
  await until("result from the PDF", () => texts().length === 2);
  return texts();
}

addEventListener("load", async () => {
  await fetch("result", { method: "POST", body: JSON.stringify(await flow().catch(String)) });
});
