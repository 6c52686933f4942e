// Package pb is generated from the schema in proto/ by "buf generate".
package pb
