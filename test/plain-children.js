// tap puts its own loader into every Node process that a test starts. That slows each one down, and its signal
// handlers would keep Ctrl-C from stopping a busy one. The programs under test must run as they do for users.
import processOnSpawn from "process-on-spawn";

processOnSpawn.removeAllListeners();
delete process.env.NODE_OPTIONS;
