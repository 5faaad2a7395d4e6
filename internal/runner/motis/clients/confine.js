// Imported before the clients. The clients' default address is a public server, so this process may
// connect to nothing but $MOTIS_BASE_URL, which must be on loopback. Both fetch and node:http go through Socket.connect.

import net from "node:net";

const server = new URL(process.env.MOTIS_BASE_URL ?? "");
if (server.hostname !== "127.0.0.1") throw new Error("MOTIS_BASE_URL must be on 127.0.0.1");

const connect = net.Socket.prototype.connect;

/** @this {net.Socket} @param {any[]} args */
net.Socket.prototype.connect = function (...args) {
  const { host, port, path } = args.flat()[0]; // net.connect passes its arguments as one list
  if (path || host !== server.hostname || String(port) !== server.port) {
    throw new Error(`only ${server.host} may be reached`);
  }
  return Reflect.apply(connect, this, args);
};
