package main

import (
	"github.com/mmcloughlin/avo/attr"
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// dot writes xᵀy, perhaps with each entry of x squared first.
func dot(masks maskTable, name string, squared bool) {
	asm.TEXT(name, attr.NOSPLIT, "func(x, y []float64) float64")
	asm.Pragma("noescape")
	x, y := base("x"), base("y")
	n := length("x")
	sums := zeros(4)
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
			// x is the one that comes from memory.
			for line := range loop.unroll * vector / 64 {
				asm.PREFETCHT0(at(x, 2048+64*line))
			}
			advance(loop.unroll*vector, x, y)
		})
	}
	mask := masks.firstLanes(n)
	asm.VFMADD231PD(loadMasked(at(y, 0), mask), first(loadMasked(at(x, 0), mask)), sums[1])
	returnSum(total(sums))
}

// sumLanes returns a register whose first lane is the sum of these lanes.
func sumLanes(sum reg.VecVirtual) reg.VecVirtual {
	upper := asm.XMM()
	asm.VEXTRACTF128(operand.U8(1), sum, upper)
	asm.VADDPD(upper, sum.AsX(), upper)
	asm.VHADDPD(upper, upper, upper)
	return upper
}

// returnSum returns the sum of a register's lanes.
func returnSum(sum reg.VecVirtual) {
	result := sumLanes(sum)
	asm.VZEROUPPER()
	asm.Store(result, asm.ReturnIndex(0))
	asm.RET()
}

// An update is what an elementwise loop stores in y.
type update int

const (
	scale        update = iota // a·x
	axpy                       // a·x + y
	axpby                      // a·x + b·z
	axpyWeighted               // a·x·z + y
)

func elementwise(name, signature string, u update) {
	asm.TEXT(name, attr.NOSPLIT, signature)
	asm.Pragma("noescape")
	x, y := base("x"), base("y")
	n := length("x")
	a := broadcastParameter("a")
	pointers := []reg.Register{x, y}
	var z reg.Register
	if u == axpby || u == axpyWeighted {
		z = base("z")
		pointers = append(pointers, z)
	}
	var b reg.VecVirtual
	if u == axpby {
		b = broadcastParameter("b")
	}
	for _, loop := range []struct {
		name   string
		unroll int
	}{{"wide", 4}, {"narrow", 1}} {
		while(loop.name, n, loop.unroll*lanes, func() {
			for k := range loop.unroll {
				v := load(at(x, k*vector))
				switch u {
				case scale:
					asm.VMULPD(a, v, v)
				case axpy:
					asm.VFMADD213PD(at(y, k*vector), a, v)
				case axpby:
					asm.VMULPD(a, v, v)
					asm.VFMADD231PD(at(z, k*vector), b, v)
				case axpyWeighted:
					asm.VMULPD(at(z, k*vector), v, v)
					asm.VFMADD213PD(at(y, k*vector), a, v)
				}
				asm.VMOVUPD(v, at(y, k*vector))
			}
			advance(loop.unroll*vector, pointers...)
		})
	}
	while("single", n, 1, func() { // a masked store is slow on many processors
		v := loadOne(at(x, 0))
		switch u {
		case scale:
			asm.VMULSD(a.AsX(), v, v)
		case axpy:
			asm.VFMADD213SD(at(y, 0), a.AsX(), v)
		case axpby:
			asm.VMULSD(a.AsX(), v, v)
			asm.VFMADD231SD(at(z, 0), b.AsX(), v)
		case axpyWeighted:
			asm.VMULSD(at(z, 0), v, v)
			asm.VFMADD213SD(at(y, 0), a.AsX(), v)
		}
		asm.VMOVSD(v, at(y, 0))
		advance(word, pointers...)
	})
	finish()
}
