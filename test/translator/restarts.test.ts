import { once } from "node:events";
import { expect, test } from "vitest";
import { toHex } from "../support/codecs.js";
import { workspace } from "../support/workspace.js";
import { history, historyModule, MODULE_SCHEMAS, V2 } from "../versions/support.js";
import { socketPath, startNode, startService } from "./support.js";

const MESSAGES = 10_000;
const ROUNDS = 20;

/** An old program. Each line of its input is a batch of messages, and it prints a line for each message. */
const CLIENT = `
  import { createInterface } from "node:readline";
  import { createTranslatorClient } from "tagwire/translator";
  import { history } from "./old.js";
  const client = createTranslatorClient({ address: process.argv[2], retries: 100, timeoutMs: 60_000 });
  const type = history.typeAt(1);
  for await (const line of createInterface(process.stdin)) {
    const jobs = JSON.parse(line);
    const messages = jobs.map(([, text]) => Buffer.from(text, "hex"));
    const results = jobs.length === 1
      ? [{ value: await client.decode(history, type, messages[0]) }]
      : await client.decodeBatch(history, type, messages);
    console.log(JSON.stringify(results.map(({ value, error }, i) => [jobs[i][0], value ?? error.message])));
  }`;

test("no message is lost or wrong while the service and the client are killed 20 times each", {
  timeout: 300_000,
}, async () => {
  const cwd = workspace({
    ...MODULE_SCHEMAS,
    "history.js": historyModule(),
    "old.js": historyModule({ versions: 1 }),
    "client.js": CLIENT,
  });
  const address = `unix:${socketPath()}`;
  const numberOf = (id) => BigInt(id) * 900_719_925_474_099n;
  const received = new Map();
  let sent = 0;
  let client;
  // The next client starts up ahead of its turn, on the other core.
  let standby = startNode(["client.js", address], cwd);

  function startClient() {
    [client, standby] = [standby, startNode(["client.js", address], cwd)];
    // Input that a killed client never read is sent again to the next.
    client.child.stdin.on("error", () => {});
    client.lines.on("line", (line) => {
      for (const [id, value] of line.endsWith("]]") ? JSON.parse(line) : []) received.set(id, value);
    });
    sent = received.size;
  }

  /** Sends the messages before `end`, alone and in batches. */
  function sendUpTo(end) {
    for (let size = 1; sent < end; size = 25 - size) {
      const ids = Array.from({ length: Math.min(size, end - sent) }, () => sent++);
      const jobs = ids.map((id) => [id, toHex(history.encode(V2, { f: numberOf(id), who: `#${id}` }))]);
      client.child.stdin.write(`${JSON.stringify(jobs)}\n`);
    }
  }

  async function receiveUpTo(end) {
    const ended = client.closed.then(() => "ended");
    while (received.size < end)
      expect(await Promise.race([once(client.lines, "line"), ended])).not.toBe("ended");
  }

  let service = await startService(cwd, `--listen=${address}`);
  startClient();
  const share = MESSAGES / ROUNDS;
  for (let start = 0; start < MESSAGES; start += share) {
    sendUpTo(start + 200);
    await receiveUpTo(start + 1);
    await service.stop("SIGKILL");
    // These are sure to meet a service that is down, and only the client's own retries can save them.
    sendUpTo(start + 250);
    service = await startService(cwd, `--listen=${address}`);
    await receiveUpTo(start + 250);

    sendUpTo(start + 450);
    await receiveUpTo(start + 251);
    await client.stop("SIGKILL");
    startClient();
    sendUpTo(start + share);
    await receiveUpTo(start + share);
  }
  expect([...received]).toEqual(
    Array.from({ length: MESSAGES }, (_, id) => [id, { f: String(numberOf(id)), who: `#${id}` }]),
  );
});
