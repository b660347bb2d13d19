// Package provenance finds the source rows of a query's result rows, on a stock PostgreSQL.
//
// Wrap a connection in a [Session], and run a query through it. The result is a [Frame]: the rows, and a note of the
// snapshot and the settings that they were computed under. A frame holds nothing on the server.
//
//	session := provenance.NewSession(conn)
//	frame, _, err := session.Run(ctx, provenance.Statement{SQL: "SELECT city, sum(amount) FROM orders GROUP BY city"})
//
// Then select some of its rows, and ask. The [Answer] has a [Table] for each table that the query reads, with the
// number of its rows that contributed, the first of them, and the SQL that finds them.
//
//	answer, err := session.Trace(ctx, provenance.Question{Frame: frame, Rows: []provenance.Range{{From: 0, To: 1}}, Limit: 10})
//
// Show the answer's Notes with it: they say where it is less than exact. Where no true answer can be given, the error
// is an [*Error] whose Kind says why. [StaleFrame], for one, means that a selected row has left the query's result.
//
// The other methods of Session are the other questions. [Session.Materialize] makes later ones quicker, and is the only
// one that writes. Each question sees one snapshot, and inside your transaction runs under a savepoint.
//
// Some types here are, or embed, types of internal packages. Follow the name to see the fields.
package provenance
