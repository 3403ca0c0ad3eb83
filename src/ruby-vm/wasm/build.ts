/** What is known of one build of Ruby. */
import type { RubyPackage } from "../../host/ruby-assets.js";
import type { deriveCode } from "./derive/code.js";
import type { deriveLayout } from "./derive/layout.js";

export type Layout = ReturnType<typeof deriveLayout>;

export interface RubyBuild extends RubyPackage {
  code: ReturnType<typeof deriveCode>;
  layout: Layout;
}
