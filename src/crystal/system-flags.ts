/** The flags that `flag?` finds without any `-D`. */

const SYSTEMS: Record<string, string[] | undefined> = {
  linux: ["unix", "linux"],
  android: ["unix", "linux", "android"],
  darwin: ["unix", "darwin"],
  freebsd: ["unix", "bsd", "freebsd"],
  netbsd: ["unix", "bsd", "netbsd"],
  openbsd: ["unix", "bsd", "openbsd"],
  sunos: ["unix", "solaris"],
  win32: ["windows", "win32"],
};

/** `platform` is named as Node names it. Sizes and pointers are a 64-bit program's everywhere. No processor is named, since none is compiled for. */
export const systemFlags = (platform: string): string[] => ["zoisite", "bits64", ...(SYSTEMS[platform] ?? [])];
