declare const HASH_OF_SOURCES: string;

/** Tells this build of zoisite from every other. The build puts it in. */
export const BUILD_ID: string = HASH_OF_SOURCES;
