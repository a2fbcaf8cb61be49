package main

import (
	"github.com/mmcloughlin/avo/attr"
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func dot() {
	asm.TEXT("dotAVX", attr.NOSPLIT, "func(x, y []float64) float64")
	asm.Pragma("noescape")
	x, y, n, sums := base("x"), base("y"), length("x"), zeros(4)
	for _, loop := range []struct {
		name   string
		unroll int
	}{{"wide", len(sums)}, {"narrow", 1}} {
		while(loop.name, n, loop.unroll*lanes, func() {
			for k := range loop.unroll {
				asm.VFMADD231PD(at(y, k*vector), load(at(x, k*vector)), sums[k])
			}
			advance(loop.unroll*vector, x, y)
		})
	}
	mask := firstLanes(n)
	asm.VFMADD231PD(loadMasked(at(y, 0), mask), loadMasked(at(x, 0), mask), sums[1])
	sum, upper := total(sums), asm.XMM()
	asm.VEXTRACTF128(operand.U8(1), sum, upper)
	asm.VADDPD(upper, sum.AsX(), upper)
	asm.VHADDPD(upper, upper, upper)
	asm.VZEROUPPER()
	asm.Store(upper, asm.ReturnIndex(0))
	asm.RET()
}

// combine writes the loops that store a multiple of x: alone, plus y, and plus a multiple of z.
func combine() {
	elementwise("scaleAVX", "func(y []float64, a float64, x []float64)", "")
	elementwise("axpyAVX", "func(y []float64, a float64, x []float64)", "y")
	elementwise("mixAVX", "func(y []float64, a float64, x []float64, b float64, z []float64)", "z")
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
	for _, loop := range []struct {
		name   string
		unroll int
	}{{"wide", 4}, {"narrow", 1}} {
		while(loop.name, n, loop.unroll*lanes, func() {
			for k := range loop.unroll {
				v := load(at(x, k*vector))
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
		v := asm.XMM()
		asm.VMOVSD(at(x, 0), v)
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

func multiply() {
	asm.TEXT("multiplyAVX", attr.NOSPLIT, "func(y, x, z []float64)")
	asm.Pragma("noescape")
	x, y, z, n := base("x"), base("y"), base("z"), length("x")
	while("narrow", n, lanes, func() {
		v := load(at(x, 0))
		asm.VMULPD(at(z, 0), v, v)
		asm.VMOVUPD(v, at(y, 0))
		advance(vector, x, y, z)
	})
	while("single", n, 1, func() {
		v := asm.XMM()
		asm.VMOVSD(at(x, 0), v)
		asm.VMULSD(at(z, 0), v, v)
		asm.VMOVSD(v, at(y, 0))
		advance(word, x, y, z)
	})
	finish()
}
