/** The OpenRPC document that `rpc.discover` gives, generated from the schemas. */
import * as z from "zod";
import { methods, tagged, value } from "./schemas.js";

function jsonSchema(schema: z.ZodType): z.core.JSONSchema.JSONSchema {
  const converted = z.toJSONSchema(schema, { target: "draft-7", io: "input", unrepresentable: "any" });
  delete converted.$schema;
  return converted;
}

export function openRpcDocument(version: string): { openrpc: string; [part: string]: unknown } {
  const plain = [z.null(), z.boolean(), z.number(), z.string(), z.array(value), z.record(z.string().regex(/^(?!\$)/), value)];
  return {
    openrpc: "1.3.2",
    info: { title: "zoisite", description: "Crystal and Ruby over JSON-RPC 2.0, one message per line.", version },
    methods: Object.entries(methods).map(([name, { summary, params, result }]) => {
      const { properties = {}, required = [] } = jsonSchema(params);
      return {
        name,
        summary,
        paramStructure: "by-name",
        params: Object.entries(properties).map(([param, schema]) => ({ name: param, required: required.includes(param), schema })),
        result: { name: "result", schema: jsonSchema(result) },
      };
    }),
    components: { schemas: { Value: jsonSchema(z.union([...plain, ...Object.values(tagged)])) } },
  };
}
