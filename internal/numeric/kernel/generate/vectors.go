package main

import (
	"github.com/mmcloughlin/avo/attr"
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// dot writes xᵀy, perhaps with each entry of x squared first.
func dot(name string, squared bool) {
	asm.TEXT(name, attr.NOSPLIT, "func(x, y []float64) float64")
	asm.Pragma("noescape")
	x, y, n, sums := base("x"), base("y"), length("x"), zeros(4)
	first := func(v reg.VecVirtual) reg.VecVirtual {
		if squared {
			asm.VMULPD(v, v, v)
		}
		return v
	}
	for _, loop := range []struct {
		name   string
		unroll int
	}{{"wide", len(sums)}, {"narrow", 1}} {
		while(loop.name, n, loop.unroll*lanes, func() {
			for k := range loop.unroll {
				asm.VFMADD231PD(at(y, k*vector), first(load(at(x, k*vector))), sums[k])
			}
			for line := 0; line < loop.unroll*vector/64; line++ { // x is the one that comes from memory
				asm.PREFETCHT0(at(x, 2048+64*line))
			}
			advance(loop.unroll*vector, x, y)
		})
	}
	mask := firstLanes(n)
	asm.VFMADD231PD(loadMasked(at(y, 0), mask), first(loadMasked(at(x, 0), mask)), sums[1])
	returnSum(total(sums))
}

// returnSum returns that of a register's lanes.
func returnSum(sum reg.VecVirtual) {
	upper := asm.XMM()
	asm.VEXTRACTF128(operand.U8(1), sum, upper)
	asm.VADDPD(upper, sum.AsX(), upper)
	asm.VHADDPD(upper, upper, upper)
	asm.VZEROUPPER()
	asm.Store(upper, asm.ReturnIndex(0))
	asm.RET()
}

// combine writes the loops that store a multiple of x: alone, plus y, plus a multiple of z, and weighted by z plus y.
func combine() {
	elementwise("scaleAVX", "func(y []float64, a float64, x []float64)", "")
	elementwise("axpyAVX", "func(y []float64, a float64, x []float64)", "y")
	elementwise("mixAVX", "func(y []float64, a float64, x []float64, b float64, z []float64)", "z")
	elementwise("axpyWeightedAVX", "func(y []float64, a float64, x, z []float64)", "weighted")
}

func elementwise(name, signature, addend string) {
	asm.TEXT(name, attr.NOSPLIT, signature)
	asm.Pragma("noescape")
	x, y, n := base("x"), base("y"), length("x")
	a := broadcast(asm.Load(asm.Param("a"), asm.XMM()))
	pointers, z, b := []reg.Register{x, y}, y, a
	if addend == "z" {
		z, b = base("z"), broadcast(asm.Load(asm.Param("b"), asm.XMM()))
		pointers = append(pointers, z)
	}
	weighted := addend == "weighted"
	if weighted {
		z, addend = base("z"), "y"
		pointers = append(pointers, z)
	}
	for _, loop := range []struct {
		name   string
		unroll int
	}{{"wide", 4}, {"narrow", 1}} {
		while(loop.name, n, loop.unroll*lanes, func() {
			for k := range loop.unroll {
				v := load(at(x, k*vector))
				if weighted {
					asm.VMULPD(at(z, k*vector), v, v)
				}
				if addend == "y" {
					asm.VFMADD213PD(at(y, k*vector), a, v)
				} else if asm.VMULPD(a, v, v); addend == "z" {
					asm.VFMADD231PD(at(z, k*vector), b, v)
				}
				asm.VMOVUPD(v, at(y, k*vector))
			}
			advance(loop.unroll*vector, pointers...)
		})
	}
	while("single", n, 1, func() { // a masked store is slow on many processors
		v := loadOne(at(x, 0))
		if weighted {
			asm.VMULSD(at(z, 0), v, v)
		}
		if addend == "y" {
			asm.VFMADD213SD(at(y, 0), a.AsX(), v)
		} else if asm.VMULSD(a.AsX(), v, v); addend == "z" {
			asm.VFMADD231SD(at(z, 0), b.AsX(), v)
		}
		asm.VMOVSD(v, at(y, 0))
		advance(word, pointers...)
	})
	finish()
}
