/** What the server does for each method of the protocol. To add one, give it a schema in `schemas.ts` and an entry here. */
import { noteStart } from "../src/crystal-peer/copying/saving.js";
import { packageVersion } from "../src/host/node/package-folder.js";
import { type Conversation, isConversation, Reference, settle, TypeReference, UNUSED } from "../src/exchange/index.js";
import { collectJavaScriptHeap } from "../src/host/system.js";
import { BatchedBlock } from "../src/exchange/batches.js";
import { reflectionToValue } from "../src/exchange/reflection.js";
import type { ProgramWatcher, Workspace } from "../src/guests/workspace.js";
import { describeObject } from "./describe.js";
import { openRpcDocument } from "./discovery.js";
import { INVALID_PARAMS, ProtocolError } from "./errors.js";
import type { Link } from "./link.js";
import { NumberedPrograms, recordingLoader } from "./programs.js";
import { answerReflect } from "./reflection.js";
import { type RemoteCall, RemoteReference } from "./remote-objects.js";
import type { MethodName, Params, Result } from "./schemas.js";
import { restoreSnapshot, takeSnapshot } from "./snapshots.js";
import { Spool } from "./spool.js";
import { TypeNames } from "./type-names.js";

/** The link itself answers `release`, on both sides. */
export type Handlers = { [Name in Exclude<MethodName, "release">]: (params: Params<Name>) => Result<Name> | Conversation<Result<Name>> };

export interface ServiceControls {
  shutDown(): void;
  cancel(id: Params<"cancel">["id"]): void;
  giveUp(): void;
}

function borrowsBlock({ receiver, method }: RemoteCall): boolean {
  if (!(receiver instanceof Reference)) return false;
  const callee = receiver instanceof TypeReference ? receiver.classMethod(method) : receiver.type?.instanceMethod(method);
  return callee?.borrowsBlock === true;
}

/** A block that is new to us, for a method that only yields, can be released as the call ends rather than on collection. */
function borrowedBlock(call: RemoteCall): RemoteReference | undefined {
  const { block } = call;
  return block instanceof RemoteReference && block.holding.count === 1 && borrowsBlock(call) ? block : undefined;
}

export function handlers(workspace: Workspace, link: Link, { shutDown, cancel, giveUp }: ServiceControls): Handlers {
  const programs = new NumberedPrograms();
  const load = (
    { path: file, paths = [], source, language = "crystal" }: Params<"load">,
    watcher?: ProgramWatcher,
  ): Conversation<string[]> =>
    source === undefined
      ? workspace.loadFiles(file === undefined ? paths : [file], watcher)
      : workspace.loadSource(source, language, watcher);
  function* encoded(conversation: Conversation, call?: RemoteCall, borrowed?: RemoteReference): Conversation<unknown> {
    try {
      const value = yield* conversation;
      return call?.result === UNUSED ? null : link.encode(value);
    } finally {
      if (borrowed?.holding.count === 1) borrowed.release();
    }
  }
  const batchedBlocks = new Map<unknown, BatchedBlock>();
  function* callBatched({ receiver, method, args, keywords, result }: RemoteCall, block: Reference): Conversation {
    const request = link.during;
    const batched = new BatchedBlock(block, (yields) => link.callEach(block, yields));
    batchedBlocks.set(request, batched);
    try {
      return yield* settle(workspace.call(receiver, method, args, keywords, batched, result));
    } finally {
      batchedBlocks.delete(request);
    }
  }
  return {
    hello({ types, overlap, programs: numbered, packed, spool, records, regexes, scopes, runaways }) {
      if (numbered && link.typeNames && !link.typeNames.programs)
        throw new ProtocolError(INVALID_PARAMS, "invalid params: programs: types already travel by their plain names");
      if (overlap) link.features.overlap = true;
      if (scopes) link.features.scopes = true;
      if (runaways) link.features.runaways = true;
      if (types || numbered || records) link.typeNames ??= new TypeNames(numbered ? programs : undefined);
      if (packed) link.bulk.attachments = link.attachments;
      link.bulk.regexes = regexes ?? link.bulk.regexes;
      if (records) link.bulk.recordTypes = link.typeNames;
      if (spool) link.attachments.spool = Spool.open(spool);
      return { protocol: 1, version: packageVersion(), spool: spool && link.attachments.spool !== undefined };
    },
    load: (params) => load(params),
    *loadProgram({ program: number, load: what, inputs = {} }) {
      programs.checkUnused(number);
      const names = yield* load(what, {
        readingThrough: (loader) => recordingLoader(loader, inputs),
        opened(program) {
          programs.add(number, program);
          noteStart(program.view);
        },
      });
      return { names, inputs: programs.has(number) ? inputs : null };
    },
    *unload(params) {
      for (const number of params.programs) {
        const program = programs.remove(number);
        link.typeNames?.forget(number);
        if (program) yield* workspace.unload(program);
      }
      // A program's data has grown old, and V8 would let several pile up before it looked.
      collectJavaScriptHeap();
      return null;
    },
    attach(piece) {
      link.attachments.receive(piece);
      return null;
    },
    rewind({ request, taken }) {
      batchedBlocks.get(request)?.rewind(taken);
      return null;
    },
    snapshot: () => takeSnapshot(link, programs),
    restore: ({ state }) => ({ peers: restoreSnapshot(link, programs, state) }),
    deadlock() {
      giveUp();
      return null;
    },
    *import({ path: file, paths = [], source, language = "crystal" }) {
      const what = source === undefined ? { paths: file === undefined ? paths : [file] } : { source, language };
      return link.encode(reflectionToValue(yield* workspace.imports.import(what)));
    },
    reflect: (params) => encoded(answerReflect(workspace.imports.reflector, link, params)),
    cancel({ id }) {
      cancel(id);
      return null;
    },
    eval: ({ source, language, file }) => encoded(workspace.eval(source, language, file)),
    constant: ({ name }) => encoded(workspace.constant(name)),
    call(params) {
      const call = link.decodeCall(params);
      const borrowed = borrowedBlock(call);
      // Only a block that is not kept can be stood in for.
      if (params.batch && call.block && link.during !== undefined && borrowsBlock(call))
        return encoded(callBatched(call, call.block), call, borrowed);
      const outcome = workspace.call(call.receiver, call.method, call.args, call.keywords, call.block, call.result);
      return borrowed || call.result === UNUSED || isConversation(outcome)
        ? encoded(settle(outcome), call, borrowed)
        : link.encode(outcome);
    },
    *describe(params) {
      const receiver = link.decode(params.receiver) ?? workspace.top;
      if (receiver instanceof Reference) return yield* describeObject(receiver, link);
      throw new ProtocolError(INVALID_PARAMS, "invalid params: receiver: expected a $ref or null");
    },
    define: (params) => workspace.define(params.name, link.decodeCallable(params.function, "function")),
    *stats() {
      if (link.imported.size > 0) {
        yield* workspace.collect();
        collectJavaScriptHeap();
        link.imported.sweep();
      }
      const { rubyLoaded } = workspace;
      return { handles: link.exported.size, peers: link.imported.size, memoryBytes: process.memoryUsage.rss(), rubyLoaded };
    },
    shutdown() {
      shutDown();
      return null;
    },
    "rpc.discover": () => openRpcDocument(packageVersion()),
  };
}
