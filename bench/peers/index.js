/** Imports a library that is installed in this folder. */
export const importPeer = (name) => import(name);
