import { defineType, Secret, t } from 'jsonex';

class Db {
  host = 'localhost';
  port = 5432;
  url = '';
  password = new Secret('');
}

class Service {
  launched = new Date(0);
  timeout = 5000;
  features = ['search'];
  db = new Db();
}

defineType(Service, {
  fields: { timeout: t.duration },
});

export const options = {
  dir: 'config',
  profile: 'production',
  type: Service,
};
