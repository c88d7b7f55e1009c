import { Secret } from 'jsonex';

class Db {
  host = '';
  port = 5432;
  password = new Secret('');
}

class App {
  db = new Db();
}

export const options = {
  dir: 'config',
  profile: 'production',
  type: App,
};
