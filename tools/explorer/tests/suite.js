// All tests in one process, so that the browser starts once.
const fs = require("node:fs");

for (const file of fs.readdirSync(__dirname)) {
  if (file.endsWith(".test.js")) require(`./${file}`);
}
