// Wine 8 fails to connect a socket on which TCP keep-alive was set beforehand, as `fetch` does.
process.getBuiltinModule('net').Socket.prototype.setKeepAlive = function () {
  return this;
};
