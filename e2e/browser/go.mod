// This file keeps the go command out of node_modules, where some packages ship Go code.
module spps/e2e/browser
