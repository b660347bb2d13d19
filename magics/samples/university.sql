-- A small university: students, courses, grades and prerequisites.
CREATE TABLE departments (dept text PRIMARY KEY, building text NOT NULL);
CREATE TABLE students (student_id integer PRIMARY KEY, name text NOT NULL, major text REFERENCES departments, year integer NOT NULL);
CREATE TABLE courses (course_id text PRIMARY KEY, title text NOT NULL, dept text NOT NULL REFERENCES departments, credits integer NOT NULL);
CREATE TABLE enrolments (student_id integer REFERENCES students, course_id text REFERENCES courses, grade integer, PRIMARY KEY (student_id, course_id));
CREATE TABLE prerequisites (course_id text REFERENCES courses, needs text REFERENCES courses, PRIMARY KEY (course_id, needs));

INSERT INTO departments VALUES ('CS', 'North'), ('MATH', 'North'), ('BIO', 'South'), ('ART', 'West');

-- Two students share a name, one has no major, and one has taken nothing.
INSERT INTO students VALUES
  (1, 'Ann', 'CS', 3), (2, 'Ben', 'CS', 2), (3, 'Cam', 'MATH', 3), (4, 'Dee', 'BIO', 1),
  (5, 'Eli', NULL, 1), (6, 'Ann', 'BIO', 2), (7, 'Fay', 'MATH', 1);

INSERT INTO courses VALUES
  ('CS1', 'Programming', 'CS', 5), ('CS2', 'Databases', 'CS', 5), ('CS3', 'Provenance', 'CS', 3),
  ('MA1', 'Logic', 'MATH', 4), ('MA2', 'Algebra', 'MATH', 4), ('BI1', 'Genetics', 'BIO', 6);

-- A course that is still running has no grade.
INSERT INTO enrolments VALUES
  (1, 'CS1', 92), (1, 'CS2', 88), (1, 'CS3', NULL), (1, 'MA1', 75),
  (2, 'CS1', 64), (2, 'CS2', 45),
  (3, 'MA1', 95), (3, 'CS1', 81),
  (4, 'BI1', 70),
  (5, 'CS1', 38),
  (6, 'BI1', 90), (6, 'MA1', 58);

INSERT INTO prerequisites VALUES ('CS2', 'CS1'), ('CS2', 'MA1'), ('CS3', 'CS2'), ('MA2', 'MA1');

CREATE VIEW credits_earned AS
SELECT student_id, sum(credits) AS credits
FROM enrolments JOIN courses USING (course_id)
WHERE grade >= 50
GROUP BY student_id;

ANALYZE departments, students, courses, enrolments, prerequisites;
