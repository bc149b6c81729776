// Shapes that the benchmark makes for itself, from a fixed seed.

let seed = 1;
const random = (bound: number) => (seed = (seed * 48271) % 2147483647) % bound;
const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));
const letters = (alphabet: string, least: number, most: number) => {
  const units = [...alphabet];
  return times(least + random(most - least + 1), () => units[random(units.length)]).join("");
};
const word = (least = 4, most = 12) => letters("abcdefghijklmnopqrstuvwxyz", least, most);

export interface MadeWorkload {
  /** The body of a proto3 file. */
  schema: string;
  /** One call of an operation handles all of these. */
  messages: [typeName: string, message: object][];
}

const ALPHABETS = [
  "абвгдежзиклмнопрстуф ",
  "的一是不了人我在有他这中大来上国",
  "aeiouéèüñçstrnl   ",
  "ab c😀🎉👍 de",
];
const MANY_TYPES = ["int32", "string", "bool", "int64", "double", "uint32", "string", "repeated int32"];
const manyValue = (type: string) =>
  ({
    string: word(),
    bool: true,
    int64: BigInt(random(1e9)),
    double: random(1e6) / 8,
    "repeated int32": times(4, () => random(500)),
  })[type] ?? 1 + random(5000);
const manyFields = times(200, () => times(4 + random(6), () => MANY_TYPES[random(MANY_TYPES.length)]!));

const tree = (depth: number): object => ({
  id: depth + 1,
  label: word(),
  ...(depth > 0 && { child: tree(depth - 1) }),
});

export const MADE_WORKLOADS: Record<string, MadeWorkload> = {
  request: {
    schema: `
      message Request {
        string request_id = 1; int64 user_id = 2; string query = 3; int32 page_size = 4; bool include_deleted = 5;
        Order order = 6; repeated string fields = 7; Client client = 8;
        enum Order { NONE = 0; NEWEST = 1; }
        message Client { string version = 1; uint32 build = 2; }
      }`,
    messages: [
      [
        "Request",
        {
          requestId: "3f2b8c1e-9d4a-4e6f-b7a1-5c0d2e8f9a3b",
          userId: 48213377n,
          query: "red running shoes",
          pageSize: 50,
          includeDeleted: true,
          order: 1,
          fields: ["name", "price", "stock"],
          client: { version: "4.12.0", build: 1207 },
        },
      ],
    ],
  },
  maps: {
    schema: `
      message Catalog { repeated Item items = 1; map<string, int32> counts = 2; map<int32, Item> by_id = 3; }
      message Item { string name = 1; map<string, string> labels = 2; }`,
    messages: [
      [
        "Catalog",
        {
          items: times(100, () => ({
            name: word(),
            labels: Object.fromEntries(
              ["env", "region", "team", "tier", "owner"].map((key) => [key, word()]),
            ),
          })),
          counts: Object.fromEntries(times(500, () => [word(), 1 + random(1e5)])),
          byId: Object.fromEntries(times(200, () => [1 + random(1e6), { name: word() }])),
        },
      ],
    ],
  },
  unicode: {
    schema:
      "message Feed { repeated Post posts = 1; } message Post { string author = 1; string title = 2; string body = 3; }",
    messages: [
      [
        "Feed",
        {
          posts: times(200, (index) => {
            const alphabet = ALPHABETS[index % ALPHABETS.length]!;
            return {
              author: letters(alphabet, 3, 10),
              title: letters(alphabet, 10, 40),
              body: letters(alphabet, 60, 300),
            };
          }),
        },
      ],
    ],
  },
  floats: {
    schema:
      "message Batch { repeated Vector vectors = 1; repeated double scores = 2; } message Vector { repeated float values = 1; }",
    messages: [
      [
        "Batch",
        {
          vectors: times(16, () => ({ values: times(1536, () => random(2e6) / 1e6 - 1) })),
          scores: times(8000, () => random(1e9) / 7e8),
        },
      ],
    ],
  },
  nesting: {
    schema:
      "message Forest { repeated Node trees = 1; } message Node { int32 id = 1; string label = 2; Node child = 3; }",
    messages: [["Forest", { trees: times(10, () => tree(60)) }]],
  },
  "200-types": {
    schema: manyFields
      .map(
        (types, index) =>
          `message T${index} { ${types.map((type, at) => `${type} f${index}x${at} = ${at + 1};`).join(" ")} }`,
      )
      .join("\n"),
    messages: manyFields.map((types, index) => [
      `T${index}`,
      Object.fromEntries(types.map((type, at) => [`f${index}x${at}`, manyValue(type)])),
    ]),
  },
};
