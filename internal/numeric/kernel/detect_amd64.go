//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var hasAVX = cpu.X86.HasAVX2 && cpu.X86.HasFMA
