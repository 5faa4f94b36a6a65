// Opens the pages that pages.R wrote, in the browser that MTPGA_BROWSER names.
// Every test also asserts that its page raises no error and asks for nothing
// beyond its own folder.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { after, before, test } = require("node:test");
const { pathToFileURL } = require("node:url");
const puppeteer = require("puppeteer-core");
const { explorer, settle } = require("./explorer.js");

const folder = process.env.MTPGA_PAGES, program = process.env.MTPGA_BROWSER;
const isFirefox = program.startsWith("firefox"), laptop = { width: 1366, height: 768 };
const file = (name) => path.join(folder, name), address = (name) => pathToFileURL(file(name)).href;
let browser, desktop;

// Neither may look up a host.
const settings = isFirefox ? {
  browser: "firefox", extraPrefsFirefox: { "network.dns.disabled": true, "network.proxy.type": 0 },
} : {
  args: ["--no-sandbox", "--disable-gpu", "--disable-quic", "--disable-component-update",
    "--disable-background-networking", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND"],
};

async function newPage(viewport) {
  const page = await browser.newPage();
  await page.setViewport(viewport);
  return page;
}

before(async () => {
  const executablePath = process.env.PATH.split(path.delimiter)
    .map((place) => path.join(place, program)).find(fs.existsSync);
  assert.ok(executablePath, `${program} is not on PATH`);
  browser = await puppeteer.launch({ executablePath, timeout: 120000, ...settings });
  desktop = await newPage(laptop);
  await desktop.goto(address("trees.html"));
});
after(() => browser?.close());

/** What R computed for a page. */
const expected = (name) => JSON.parse(fs.readFileSync(file(`${name}.json`)));

/** Gives the shared tab the model of another page, which takes a quarter of
 * the time of opening that page. */
function borrowModel(name) {
  const [, json] = /id="model">\n(.*)\n/.exec(fs.readFileSync(file(`${name}.html`), "utf8"));
  return desktop.evaluate((text) => {
    window.mtpga.explore(document.getElementById("explorer"), JSON.parse(text));
    scrollTo(0, 0);
  }, json);
}

/** Runs `body` with the page's explorers. With a `viewport`, the file is opened
 * in a tab of its own, which the test may alter. */
function pageTest(title, name, body, viewport) {
  test(title, async () => {
    const page = viewport ? await newPage(viewport) : desktop, faults = [];
    const url = address(`${name}.html`);
    const isOwn = (asked) => asked === url || asked.startsWith("data:") ||
      name === "viewer" && asked.startsWith(url.replace(/\.html$/, "_files/"));
    const listeners = Object.entries({
      request: (request) => isOwn(request.url()) || faults.push(request.url()),
      pageerror: (error) => faults.push(error.stack),
      console: (line) => line.type() === "error" && faults.push(line.text()),
    });
    try {
      for (const listener of listeners) page.on(...listener);
      await page.bringToFront();
      await page.mouse.move(0, 0);
      await (viewport ? page.goto(url) : borrowModel(name));
      await settle(page);
      assert.deepEqual(faults, []);
      const hosts = await page.$$(".pga_explore");
      await body(...hosts.map((host) => explorer(page, host)));
      await settle(page);
      assert.deepEqual(faults, []);
    } finally {
      for (const listener of listeners) page.off(...listener);
      if (viewport) await page.close();
    }
  });
}

const phone = { width: 360, height: 740, hasTouch: true };

module.exports = { expected, pageTest, laptop, phone, isFirefox };
