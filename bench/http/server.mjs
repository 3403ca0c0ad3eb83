import http from "node:http";

const server = http.createServer((_, response) => {
  response.setHeader("Content-Type", "text/plain");
  response.end("Hello, world");
});
server.listen({ host: "127.0.0.1", port: 0, backlog: 4096 }, () => console.log(server.address().port));
