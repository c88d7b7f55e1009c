// API_TOKEN=t NODE_ENV=production APP_HTTP__PORT=0 APP_EXPOSE_CONFIG=yes node examples/service/main.js
import { createServer } from 'node:http';
import { defineType, JsonexError } from 'jsonex';
import { loadConfig } from 'jsonex/config';
import { Duration } from 'luxon';

class Http {
  host = '';
  port = 0;
  idleTimeout = Duration.fromMillis(0);
}

class Service {
  name = '';
  greeting = '';
  exposeConfig = false;
  apiToken = '';
  http = new Http();
}
defineType(Service, { fields: { apiToken: { env: 'API_TOKEN', required: true } } });

function load() {
  try {
    return loadConfig({
      dir: new URL('config', import.meta.url),
      env: { prefix: 'APP_' },
      type: Service,
    });
  } catch (error) {
    if (!(error instanceof JsonexError)) throw error;
    console.error(error.message);
    process.exit(1);
  }
}

const config = load();
for (const warning of config.warnings) console.warn(warning.message);
const { greeting, exposeConfig, apiToken, http } = config.value;

function answer({ url, headers }) {
  if (headers.authorization !== `Bearer ${apiToken}`) return [401, 'unauthorized'];
  if (url === '/') return [200, greeting];
  // Both of these mask the token.
  if (url === '/config' && exposeConfig) return [200, config];
  if (url === '/config/timeout' && exposeConfig) return [200, config.explain('http.idleTimeout')];
  return [404, 'not found'];
}

const server = createServer((request, response) => {
  const [status, body] = answer(request);
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
});
server.keepAliveTimeout = http.idleTimeout.toMillis();
server.listen(http.port, http.host, () =>
  console.log(`http://${http.host}:${server.address().port}`),
);
