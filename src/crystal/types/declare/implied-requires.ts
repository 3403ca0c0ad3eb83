/** Crystal's modules require others for their own use, and programs come to rely on that. Ours need fewer, so the rest are listed here. */

/** By a module's name, or by the folder of its parts. */
const IMPLIED: Record<string, string[] | undefined> = {
  big: ["big"],
  http: ["http", "ecr", "weak_ref"],
  "http/headers": [],
  "http/params": [],
  "http/status": [],
  json: ["string_pool"],
  log: ["weak_ref"],
  "mime/media_type": ["http"],
  "mime/multipart": ["http"],
  openssl: ["log", "weak_ref"],
  spec: ["colorize", "html", "option_parser"],
  xml: ["weak_ref"],
};

/** The library's files that come with a program's `require` of a standard module. */
export function impliedFiles(module: string): string[] {
  const key = [module, module.split("/")[0]].find((name) => Object.hasOwn(IMPLIED, name));
  return key ? IMPLIED[key]!.map((name) => `${name}.cr`) : [];
}
