import { setTimeout as sleep } from "node:timers/promises";
import { RpcError, Status } from "tagwire/grpc";
import { expect, test } from "vitest";
import { hex } from "../support/codecs.js";
import { start } from "./echo.js";
import { collect, deferred, echoHandlers, failureOf, textsOf } from "./support.js";

async function* silentAfter(...notes) {
  yield* notes;
  await new Promise(() => {});
}

test("responses come while requests are still open", async () => {
  const { client } = await start();
  let turn = deferred();
  async function* requests() {
    for (let text = "a"; text.length < 4; turn = deferred()) {
      yield { text };
      text = `${await turn}a`;
    }
  }
  const heard = [];
  for await (const { text } of client.chat(requests())) turn.resolve(heard[heard.push(text) - 1]);
  expect(heard).toEqual(["A", "AA", "AAA"]);
});

test("what was sent before an error arrives before it", async () => {
  const { client } = await start({
    *spell() {
      yield* [{ text: "a" }, { text: "b" }];
      throw new RpcError(Status.DATA_LOSS, "gone");
    },
  });
  const heard = [];
  const reading = async () => {
    for await (const { text } of client.spell({})) heard.push(await sleep(20, text));
  };
  expect((await failureOf(reading())).code).toBe(Status.DATA_LOSS);
  expect(heard).toEqual(["a", "b"]);
});

test("a reader that stops holds the source back, and one that leaves closes it", async () => {
  const closed = deferred();
  let made = 0;
  const { client } = await start({
    *spell() {
      try {
        for (; ; made++) yield { payload: new Uint8Array(100_000) };
      } finally {
        closed.resolve();
      }
    },
  });
  for await (const _ of client.spell({})) {
    await sleep(200);
    break;
  }
  await closed;
  expect(made).toBeLessThan(60);
});

test("a source may reuse one object", async () => {
  function* counting() {
    for (const note = { text: "" }; note.text.length < 3; note.text += "x") yield note;
  }
  const { client } = await start({ ...echoHandlers, spell: counting });
  expect(await textsOf(client.spell({}))).toEqual(["", "x", "xx"]);
  expect(await textsOf(client.chat(counting()))).toEqual(["", "X", "XX"]);
});

test("a server that answers early closes the client's source", async () => {
  const closed = deferred();
  const { client } = await start({
    async join(notes) {
      for await (const note of notes) return note;
    },
  });
  function* endless() {
    try {
      for (;;) yield { text: "first", payload: new Uint8Array(10_000) };
    } finally {
      closed.resolve();
    }
  }
  expect((await client.join(endless())).text).toBe("first");
  await closed;
  expect((await client.join(silentAfter({ text: "only" }))).text).toBe("only");
});

test("a source that fails cancels the call: the handler never sees a clean end", async () => {
  for (let round = 0; round < 10; round++) {
    const [received, ended] = [deferred(), deferred()];
    const { client } = await start({
      async join(notes) {
        const reading = async () => {
          for await (const _ of notes) received.resolve();
        };
        ended.resolve(await reading().catch((error) => error));
        return {};
      },
    });
    async function* failing() {
      yield {};
      await received;
      throw new Error("disk gone");
    }
    expect((await failureOf(client.join(failing()))).message).toBe("disk gone");
    expect((await ended)?.code).toBe(Status.CANCELLED);
  }
});

test("a bad request fails the call even if the handler catches the error", async () => {
  const { client } = await start({
    join: (notes) =>
      collect(notes).then(
        () => ({}),
        () => ({}),
      ),
  });
  expect((await failureOf(client.join([{}, { $unknown: hex("0a 01 ff") }]))).code).toBe(Status.INTERNAL);
});

test("empty streams and long ones", async () => {
  const { client } = await start();
  expect(await collect(client.chat([]))).toEqual([]);
  const texts = Array.from({ length: 1000 }, (_, index) => `${index}`);
  expect(await textsOf(client.chat(texts.map((text) => ({ text }))))).toEqual(texts);
});
