CREATE TABLE department (
	id INTEGER NOT NULL,
	name VARCHAR(80) NOT NULL,
	PRIMARY KEY (id),
	UNIQUE (name)
);

CREATE TABLE employee (
	id INTEGER NOT NULL,
	type VARCHAR(80) NOT NULL,
	version INTEGER NOT NULL,
	name VARCHAR(80) NOT NULL,
	hired DATETIME NOT NULL,
	department_id INTEGER NOT NULL,
	budget BIGINT,
	PRIMARY KEY (id),
	FOREIGN KEY(department_id) REFERENCES department (id)
);

CREATE INDEX ix_employee_department_id ON employee (department_id);

CREATE TABLE engineer (
	id INTEGER NOT NULL,
	level VARCHAR(6) NOT NULL,
	PRIMARY KEY (id),
	FOREIGN KEY(id) REFERENCES employee (id) ON DELETE CASCADE
);

CREATE TABLE project (
	id INTEGER NOT NULL,
	title VARCHAR(80) NOT NULL,
	brief TEXT,
	PRIMARY KEY (id)
);

CREATE TABLE assignment (
	engineer_id INTEGER NOT NULL,
	project_id INTEGER NOT NULL,
	PRIMARY KEY (engineer_id, project_id),
	FOREIGN KEY(engineer_id) REFERENCES engineer (id) ON DELETE CASCADE,
	FOREIGN KEY(project_id) REFERENCES project (id) ON DELETE CASCADE
);
