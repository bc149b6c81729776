import { decode, encode, has } from "tagwire";
import { Person } from "./gen/person_pb.js";

for (const person of [{ name: "Ada", age: 0 }, { name: "Ada" }]) {
  const bytes = encode(Person, person);
  const read = decode(Person, bytes);
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
  console.log(`${hex.padEnd(20)}  age: ${read.age}, has: ${has(Person, read, "age")}`);
}
