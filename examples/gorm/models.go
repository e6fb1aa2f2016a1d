// Package shop has GORM models, which ormls reads as they are.
package shop

import "gorm.io/gorm"

// A Customer has many orders.
type Customer struct {
	gorm.Model
	Email  string  `gorm:"size:120;not null;uniqueIndex"`
	Name   string  `gorm:"size:80;not null"`
	Orders []Order `gorm:"constraint:OnDelete:CASCADE"`
}

// An Order belongs to a customer, and shares its products with other orders.
type Order struct {
	gorm.Model
	CustomerID uint      `gorm:"not null;index"`
	Note       *string   `gorm:"size:200"`
	Products   []Product `gorm:"many2many:order_products"`
}

// A Product is something to order.
type Product struct {
	ID    uint
	SKU   string `gorm:"size:20;not null;unique"`
	Cents int64  `gorm:"not null;check:cents >= 0"`
}
