#!/usr/bin/env node
import { generatorPlugin } from "../../plugin/generator-plugin.js";
import { runPlugin } from "../../plugin/run.js";
import { packageVersion } from "../version.js";

await runPlugin({ ...generatorPlugin, version: packageVersion() });
