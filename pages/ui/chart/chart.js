// Draws one chart. Streamlit calls the exported function again whenever its data changes.

const CLEAR = "rgba(0,0,0,0)";
const CORNERS = {
  width: 24,
  height: 24,
  path: "M2 2h8v3H5v5H2zM14 2h8v8h-3V5h-5zM2 14h3v5h5v3H2zM19 14h3v8h-8v-3h5z",
};

function library(address) {
  if (window.Plotly) return window.Plotly;
  let script = document.getElementById("relia-plotly");
  if (!script) {
    script = document.head.appendChild(document.createElement("script"));
    Object.assign(script, { id: "relia-plotly", onerror: () => script.remove(), src: address });
  }
  return new Promise((resolve, reject) => {
    script.addEventListener("load", () => resolve(window.Plotly));
    script.addEventListener("error", () => reject(new Error("plotly.js did not load")));
  });
}

// Safari has no requestIdleCallback.
const whenIdle = (work) => (window.requestIdleCallback ?? requestAnimationFrame)(work);

const FULL_SCREEN = {
  name: "Full screen",
  title: "Full screen",
  icon: CORNERS,
  click: (plot) =>
    document.fullscreenElement ? document.exitFullscreen() : plot.parentElement.requestFullscreen(),
};

async function draw(frame) {
  const plot = frame.firstChild;
  try {
    const Plotly = await library(frame.chart.library);
    const { clientWidth: width, clientHeight: height, chart } = frame;
    const wanted = JSON.stringify([width, height, chart]);
    if (!width || wanted === frame.drawn) return;
    frame.drawn = wanted;
    // A copy, since Plotly writes into what it is given.
    const { data, layout, config } = JSON.parse(wanted)[2];
    const font = { family: getComputedStyle(frame).fontFamily, size: 12 };
    // A redraw in place keeps the old margins, which fit only the same size.
    const same = plot.layout?.width === width && plot.layout?.height === height;
    await (same ? Plotly.react : Plotly.newPlot)(
      plot,
      data,
      { ...layout, width, height, font, paper_bgcolor: CLEAR, plot_bgcolor: CLEAR },
      { ...config, modeBarButtonsToAdd: [FULL_SCREEN] },
    );
    plot.removeAllListeners("plotly_selected");
    plot.on("plotly_selected", (event) => event?.range && frame.report("dragged", event.range.x));
    frame.lastChild.textContent = "";
  } catch (error) {
    // The last chart must not stay beside new results.
    window.Plotly?.purge(plot);
    frame.drawn = undefined;
    frame.lastChild.textContent = `The chart could not be drawn (${error.message}). Its downloads still work.`;
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  let frame = parentElement.querySelector(".relia-chart");
  if (!frame) {
    frame = parentElement.appendChild(document.createElement("div"));
    frame.className = "relia-chart";
    frame.role = "figure";
    frame.append(document.createElement("div"), document.createElement("p"));
    frame.lastChild.textContent = "Drawing the chart…";
    frame.sizes = new ResizeObserver(() => draw(frame));
    frame.sizes.observe(frame);
  }
  frame.chart = data;
  frame.report = setTriggerValue;
  frame.ariaLabel = data.title;
  frame.style.height = `${data.height}px`;
  // A redraw takes some 50 ms, so the charts that are in view go first.
  const { top, bottom } = frame.getBoundingClientRect();
  if (top < innerHeight && bottom > 0) draw(frame);
  else whenIdle(() => frame.isConnected && draw(frame));
  return () => {
    frame.sizes.disconnect();
    window.Plotly?.purge(frame.firstChild);
    frame.remove();
  };
}
