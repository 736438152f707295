-- The tables that a sync reads when MENU_TABLES is not set. Add a column such as title_fr for each language.
CREATE TABLE menu_items (
  id INTEGER PRIMARY KEY,
  menu TEXT NOT NULL DEFAULT 'main',
  parent_id INTEGER REFERENCES menu_items (id),
  title TEXT NOT NULL,
  url TEXT,
  description TEXT,
  icon TEXT,
  sort_order INTEGER,
  is_enabled INTEGER NOT NULL DEFAULT 1
);

CREATE TABLE roles (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  is_enabled INTEGER NOT NULL DEFAULT 1
);

-- An item with no row here is for everyone, so a role in use cannot be deleted. Disable it instead.
CREATE TABLE menu_item_roles (
  menu_item_id INTEGER NOT NULL REFERENCES menu_items (id) ON DELETE CASCADE,
  role_id INTEGER NOT NULL REFERENCES roles (id) ON DELETE RESTRICT,
  PRIMARY KEY (menu_item_id, role_id)
);
