import { defineType, Secret, t } from 'jsonex';

class Server {
  port = 8080;
  log = 'info';
  workers = 1;
  apiKey = new Secret('');
}

const key = t.string({ minLength: 16 });
defineType(Server, {
  fields: {
    port: t.port,
    log: t.enum(['debug', 'info']),
    workers: t.number({ min: 1 }),
    apiKey: t.secret(key),
  },
});

export const options = {
  dir: 'config',
  profile: 'production',
  type: Server,
  // An unknown key is an error.
  option: { strict: true },
};
