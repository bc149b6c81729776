export {
  createTranslatorClient,
  type DecodeResult,
  type TranslateOptions,
  type TranslatorClient,
  type TranslatorClientOptions,
} from "../translator/client.js";
export {
  serveTranslator,
  type TranslatorServer,
  type TranslatorServerOptions,
} from "../translator/server.js";
