// Package tpcds traces a row of each TPC-DS query. Its test needs the build tag tpcds, and data: run make tpcds.
package tpcds
